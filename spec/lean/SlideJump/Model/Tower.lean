import SlideJump.Model.Program

/-! # The tower: the built-in problem `tower:n`

Each fold cuts every edge of a path in two. The lift puts the folded program in the normal form. -/
namespace SlideJump
variable {M N : Nat}

namespace LP
variable (P : LP M N)

/-- Add an unknown `z ≥ |2 f ⬝ x - 1|` in front. It costs 1, and the old cost counts 8 times. -/
def fold (f : Vec N) : LP (M + 2) (N + 1) where
  A := (fun m => cons 0 (P.A m)) ∥ ![cons 1 ((-2 : Rat) • f), cons 1 ((2 : Rat) • f)]
  b := P.b ∥ ![-1, 1]
  c := cons 1 ((8 : Rat) • P.c)

/-- The row `¾t - R q - γ c ⬝ x + K (q + a ⬝ x)`, times 4/5, on the unknowns `(t, q, x)`. -/
def liftRow (γ R K : Rat) (a : Vec N) : Vec (N + 2) :=
  cons (3 / 5) (cons (4 / 5 * (K - R)) ((4 / 5 : Rat) • (K • a + (-γ) • P.c)))

/-- Minimise `t`. With `s = ¾t - γ c ⬝ x`, the rows are `s ≥ ±R q` and `s - R q + K_m (q + A_m ⬝ x - b_m) ≥ 0`. -/
def lift (γ R : Rat) (K : Vec M) : LP (M + 2) (N + 2) where
  A := cons (P.liftRow γ R 0 0) (cons (P.liftRow γ R (2 * R) 0) fun m => P.liftRow γ R (K m) (P.A m))
  b := cons 0 (cons 0 fun m => 4 / 5 * (K m * P.b m))
  c := cons 1 (cons 0 0)

/-- This makes `(R, γ c)` a unit vector, for `R = k - 1` and `γ = k ε`. -/
def k (ε : Rat) : Rat := 2 / (1 + ε * ε * P.c ⬝ P.c)

/-- Taking `K_m (1, A_m)` from `(R, γ c)` reflects it, so it keeps its length. -/
def K (γ R : Rat) : Vec M := fun m => 2 * (R + γ * P.A m ⬝ P.c) / (1 + P.A m ⬝ P.A m)

/-- The lift whose rows have length 1. -/
def unitLift (ε : Rat) : LP (M + 2) (N + 2) :=
  P.lift (P.k ε * ε) (P.k ε - 1) (P.K (P.k ε * ε) (P.k ε - 1))

/-- The same program, with its origin moved to `o`. -/
def shift (o : Vec N) : LP M N := ⟨P.A, fun m => P.b m - P.A m ⬝ o, P.c⟩

end LP

/-- The `f` of the next fold: `x / L` at first, and then the newest unknown. -/
def newest (L : Rat) : (n : Nat) → Vec (n + 1)
  | 0 => fun _ => L⁻¹
  | _ + 1 => cons 1 0

/-- Minimise `x / L` subject to `x ≥ 0`, folded `n` times. -/
def folded (L : Rat) : (n : Nat) → LP (2 * n + 1) (n + 1)
  | 0 => ⟨fun _ _ => 1, fun _ => 0, fun _ => L⁻¹⟩
  | n + 1 => (folded L n).fold (newest L n)

/-- The point `(1, …, 1, x)`. The path runs from `x = L` to `x = 0`. -/
def corner (x : Rat) : (n : Nat) → Vec (n + 1)
  | 0 => fun _ => x
  | n + 1 => cons 1 (corner x n)

/-- The origin lies under the first point of the path. -/
def tower (n : Nat) : LP (2 * n + 3) (n + 3) :=
  let L : Rat := 2 * 20 ^ n + 1
  ((folded L n).unitLift (64 * 10 ^ n)⁻¹).shift (cons 0 (cons 0 (corner L n)))

end SlideJump
