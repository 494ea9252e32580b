//! Problems that are large in one direction each, for the tests and the benchmarks.

pub fn nested(open: &str, inner: &str, close: &str, count: usize) -> String {
    open.repeat(count) + inner + &close.repeat(count)
}

/// One play of 2^(n+3) − 4 positions, in 2n + 2 stages.
pub fn doubling(n: usize) -> String {
    format!(
        "x (\\g y. g (g y)) (\\w. w) = a\ncandidate good = \\s i. {} a\n",
        nested("s (", "i", ")", n)
    )
}

/// Applies `f` 2ⁿ times to `start`, by doubling it n times. `bad` has the wrong start.
fn iterated(n: usize, ty: &str, f: &str, [start, wrong, result]: [&str; 3]) -> String {
    let doubled = nested("s (", "f", ")", n);
    format!(
        "unknown x : (({ty} -> {ty}) -> {ty} -> {ty}) -> ({ty} -> {ty}) -> {ty}\n\
         x (\\g y. g (g y)) ({f}) = {result}\n\
         candidate good = \\s f. {doubled} ({start})\ncandidate bad = \\s f. {doubled} ({wrong})\n"
    )
}

/// Doubling n, with a failing candidate too.
pub fn identities(n: usize) -> String {
    "const b : o\n".to_string() + &iterated(n, "o", r"\w. w", ["a", "b", "a"])
}

/// Negation on Church booleans, 2ⁿ times.
pub fn negations(n: usize) -> String {
    iterated(n, "(o -> o -> o)", r"\b p q. b q p", [r"\p q. p", r"\p q. q", r"\p q. p"])
}

/// A rotation of three projections, 2ⁿ times for an even n.
pub fn rotations(n: usize) -> String {
    let (first, second) = (r"\p q r. p", r"\p q r. q");
    iterated(n, "(o -> o -> o -> o)", r"\t p q r. t q r p", [first, second, second])
}

/// `λb. b ∧ b`, 2ⁿ times. It asks its argument twice, so its summaries are as long as its play.
pub fn conjunctions(n: usize) -> String {
    iterated(n, "(o -> o -> o)", r"\b p q. b (b p q) q", [r"\p q. p", r"\p q. q", r"\p q. p"])
}

/// Negation 2ⁿ times, by a numeral that is built a successor at a time. The play is quadratic in that.
pub fn successors(n: usize) -> String {
    let numeral = nested("s (", "succ", ")", n) + r" (\f y. y)";
    format!(
        "x (\\g y. g (g y)) (\\n f y. f (n f y)) (\\b p q. b q p) = \\p q. p\n\
         candidate good = \\s succ not. {numeral} not (\\p q. p)\n\
         candidate bad = \\s succ not. {numeral} not (\\p q. q)\n"
    )
}

/// Negation 2^(2ⁿ) times, by a numeral that is squared n times.
pub fn squarings(n: usize) -> String {
    format!(
        "x (\\n s. n (n s)) (\\s z. s (s z)) (\\b p q. b q p) = \\p q. p\n\
         candidate good = \\square two not. {} not (\\p q. p)\n",
        nested("square (", "two", ")", n)
    )
}

/// Doubling 2^(2ⁿ): doubling itself is iterated, by a numeral that is squared n times.
pub fn doubled_doubling(n: usize) -> String {
    format!(
        "x (\\n s. n (n s)) (\\s z. s (s z)) (\\g y. g (g y)) (\\w. w) = a\n\
         candidate good = \\square two s i. {} s i a\n",
        nested("square (", "two", ")", n)
    )
}

/// The Church numeral 1000 n, as 100 · (10 · n) and as n · 1000.
pub fn thousands(n: usize) -> String {
    format!(
        "let times m n s = m (n s); let ten s z = {}; let n s z = {}\n\
         x times ten n = times n (times ten (times ten ten))\n\
         candidate good = \\by t m. by (by t t) (by t m)\n",
        nested("s (", "z", ")", 10),
        nested("s (", "z", ")", n)
    )
}

/// The full binary tree of a depth, grown at the root and at the leaves.
pub fn full_tree(depth: usize) -> String {
    format!(
        "let grow t node leaf = node (t node leaf) (t node leaf); let sprout t node leaf = t node (node leaf leaf)\n\
         x grow = {}\ncandidate good = \\g. {}\n",
        nested("sprout (", r"\node leaf. leaf", ")", depth),
        nested("g (", r"\node leaf. leaf", ")", depth)
    )
}

/// A right term with `plays` branches, each of which leaves the last further down.
pub fn comb(plays: usize) -> String {
    let teeth = |leaf: &str| nested(&format!("f {leaf} ("), leaf, ")", plays - 1);
    format!("x a = {}\ncandidate good = \\z. {}\n", teeth("a"), teeth("z"))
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
