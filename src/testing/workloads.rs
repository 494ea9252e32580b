//! Problems that are large in one direction each, for the tests and the benchmarks.

fn nested(open: &str, inner: &str, close: &str, count: usize) -> String {
    open.repeat(count) + inner + &close.repeat(count)
}

/// One play of 2^(n+3) − 4 positions, in 2n + 2 stages.
pub fn doubling(n: usize) -> String {
    format!(
        "x (\\g y. g (g y)) (\\w. w) = a\ncandidate good = \\s i. {} a\n",
        nested("s (", "i", ")", n)
    )
}

/// A right term with `plays` branches.
pub fn wide(plays: usize) -> String {
    fn tree(leaves: usize, leaf: &str) -> String {
        if leaves == 1 {
            leaf.into()
        } else {
            format!("(f {} {})", tree(leaves / 2, leaf), tree(leaves - leaves / 2, leaf))
        }
    }
    format!("x a = {}\ncandidate good = \\z. {}\n", tree(plays, "a"), tree(plays, "z"))
}

/// A term `depth` deep.
pub fn deep(depth: usize) -> String {
    format!(
        "x (\\w. f w) = {}\ncandidate good = \\z. {}\n",
        nested("f (", "a", ")", depth),
        nested("z (", "a", ")", depth)
    )
}

/// A term under `count` binders, which looks up one of the outermost at each level.
pub fn binders(count: usize) -> String {
    let term = |k: &str| {
        format!(
            "k (\\u. {})",
            nested(&format!("f u ({k} (\\w. "), "u", "))", count / 2)
                .replace("\\w. ", "\\w. k \\v. ")
        )
    };
    format!("const k : (o -> o) -> o\nx k = {}\ncandidate good = \\z. {}\n", term("k"), term("z"))
}

/// The solution of Example 7.4, padded with simple and composite tiles to about `tiles`.
pub fn padded(tiles: usize) -> String {
    let padding = nested("z (\\s. s) (z (\\u. ", "a", ") b)", tiles / 2);
    format!(
        "const b : o\nx (\\y1 y2. y1 y2) = f a\nx (\\y3 y4. y3 y4) != b\ncandidate good = \\z. z (\\x. f x) ({padding})\n"
    )
}

/// Church numerals in a tower of `height` twos, applied to `base`.
pub fn tower(height: usize, base: &str) -> String {
    format!(
        "let two = \\s z. s (s z)\nx a = {}({base}) a\ncandidate good = \\z. z\n",
        "two ".repeat(height)
    )
}

/// A type that doubles in size with each `let`.
pub fn doubling_types(lets: usize) -> String {
    let lets: String =
        (1..=lets).map(|n| format!("let t{n} = \\p. p t{0} t{0}\n", n - 1)).collect();
    format!("let t0 = \\y. y\n{lets}x a = a\ncandidate good = \\z. z\n")
}

pub fn parentheses(depth: usize) -> String {
    format!("x a = {}\ncandidate good = \\z. z\n", nested("(", "a", ")", depth))
}
