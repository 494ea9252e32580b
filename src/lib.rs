//! Higher-order matching by the tree-checking game.

#![allow(dead_code, unused_imports)]

mod base;

mod term;

mod syntax;

mod problem;

mod game;

mod tiles;

mod diagnose;

mod transform;

mod solve;

