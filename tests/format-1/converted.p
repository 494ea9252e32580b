% A matching problem: it asks for lambda-terms as witnesses. The conjecture may hold without any.
thf(base_1, type, nat: $tType).
thf(base_2, type, prop: $tType).
thf(constant_1, type, f: $i > $i > $i).
thf(constant_2, type, a: $i).
thf(constant_3, type, b: $i).
thf(constant_4, type, all: (nat > prop) > prop).
thf(constant_5, type, notation: $i > $i > $i > $i).
thf(constant_6, type, numerals: $i > $i).
thf(constant_7, type, type: $i).
thf(constant_8, type, forall: ($i > $i) > $i).
thf(constant_9, type, lambda: $i > $i).
thf(constant_10, type, infixl: $i).
thf(constant_11, type, le: nat > $i > prop).
thf(constant_12, type, '0': $i).

thf(problem, conjecture,
    ? [X: (($i > $i) > $i > $i) > $i, P: nat > $i > prop] :
      ( ( ( X @ ( ^ [Y1: $i > $i, Y2: $i] : ( Y1 @ Y2 ) ) ) = ( f @ a @ b ) )
      & ( ( X @ ( ^ [G: $i > $i, Y: $i] : ( G @ ( G @ Y ) ) ) ) = ( f @ ( f @ a @ b ) @ b ) )
      & ( ( X @ ( ^ [P_2: $i > $i, Q: $i] : Q ) ) != b )
      & ( ( X @ ( ^ [Y1: $i > $i, Y: $i] : Y ) ) != ( f @ a @ a ) )
      & ( ( ^ [C_n: $i] : ( all @ ( ^ [M: nat] : ( P @ M @ C_n ) ) ) ) = ( ^ [C_n: $i] : ( all @ ( ^ [K: nat] : ( le @ K @ C_n ) ) ) ) )
      & ( ( X @ ( ^ [G: $i > $i, Y: $i] : ( G @ ( G @ Y ) ) ) ) != ( notation @ ( numerals @ type ) @ ( forall @ ( ^ [Y: $i] : Y ) ) @ ( lambda @ infixl ) ) )
      & ( ( X @ ( ^ [U: $i > $i, V: $i] : V ) ) != ( f @ ( forall @ ( ^ [T: $i] : T ) ) @ '0' ) ) ) ).
% candidate good = { x := \z. z (\w'. f w' b) a, P := \z2 z3. le z2 z3 }
% candidate candidate2 = { x := \z. z (\z2. _) d, P := \z3 z4. _ }
