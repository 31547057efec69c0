import SlideJump.Model.Variants

/-! # The oracle `steepest`, and what a run costs -/
namespace SlideJump

/-- In lowest terms, the numerator and the denominator of `a` are at most `2 ^ B` in size. -/
def Bits (B : Nat) (a : Rat) : Prop := a.num.natAbs ≤ 2 ^ B ∧ a.den ≤ 2 ^ B

namespace LP
variable {M N : Nat} (P : LP M N)

def HasBits (B : Nat) : Prop := (∀ m j, Bits B (P.A m j)) ∧ (∀ m, Bits B (P.b m)) ∧ ∀ j, Bits B (P.c j)

/-- Algorithm 1 with the oracle `steepest`. Its `v` is a multiple of the projection on the cone, plus any
multiple of `c` that makes it legal. The step is any below `h / 2`. -/
def SteepestMove (x y : Vec N) : Prop :=
  P.Slide x y ∨ P.Stalls x ∧ ∃ (p v : Vec N) (ρ τ h δ : Rat),
    P.ConeProjects x p ∧ 0 < ρ ∧ 0 < τ ∧ v = ρ • p + τ • P.c ∧
    P.Separates x v ∧ P.LeastRatio x v h ∧ 0 < δ ∧ 2 * δ < h ∧ y = x + δ • v

open Classical in
/-- How many of the first `k` moves start at a stall point, and so are jumps. -/
noncomputable def jumps (x : Nat → Vec N) : Nat → Nat
  | 0 => 0
  | k + 1 => jumps x k + if P.Stalls (x k) then 1 else 0

end LP

/-- Some polynomial in `M`, `N` and the bits of an entry bounds the `count` of every run of this `rule` that
starts at `c`, on a program in the normal form that meets the input conditions. -/
def PolynomialBound (rule : ∀ {M N}, LP M N → Vec N → Vec N → Prop)
    (count : ∀ {M N}, LP M N → (Nat → Vec N) → Nat → Nat) : Prop :=
  ∃ degree, ∀ M N B (P : LP M N) x k, P.Normalised → P.Input P.c → P.HasBits B →
    x 0 = P.c → Chain (rule P) x k → count P x k ≤ (M + N + B + 2) ^ degree

end SlideJump
