import SlideJump.Model.Algorithm

/-! # Section 3.3.2: the sticking variant -/
namespace SlideJump
variable {M N : Nat}

/-- The rows of `A` that belong to `S` are linearly independent. -/
def Independent (A : Mat M N) (S : Fin M → Prop) : Prop :=
  ∀ y : Vec M, (∀ m, y m ≠ 0 → S m) → Aᵀ *ᵥ y = 0 → y = 0

/-- `T` is lexicographically larger than `S`: the first row on which they differ belongs to `T`. -/
def LexLess (S T : Fin M → Prop) : Prop := ∃ m, ¬ S m ∧ T m ∧ ∀ k, k < m → (S k ↔ T k)

namespace LP
variable (P : LP M N)

/-- `A_S w = 0`, `A_m w > 0` on the rest of `D`, and `c ⬝ w < 0`. -/
abbrev Keeps (x : Vec N) (S : Fin M → Prop) (w : Vec N) : Prop :=
  Ker P.A S w ∧ (∀ m, P.D x m → ¬ S m → 0 < P.A m ⬝ w) ∧ P.c ⬝ w < 0

/-- `S` is a set of independent rows of `D` that some direction keeps tight while it leaves the others. -/
structure Good (x : Vec N) (S : Fin M → Prop) : Prop where
  tight : ∀ m, S m → P.D x m
  independent : Independent P.A S
  kept : ∃ w, P.Keeps x S w

/-- `S` is good, and every other good set is lexicographically smaller. -/
def LargestGood (x : Vec N) (S : Fin M → Prop) : Prop := P.Good x S ∧ ∀ T, P.Good x T → T = S ∨ LexLess T S

/-- The rows that the scan of `sticking_answer` has kept once it has seen the first `k`. It keeps a row of `D`
if some direction keeps that row with those before. It never tests for independence. -/
def scan (x : Vec N) : Nat → Fin M → Prop
  | 0, _ => False
  | k + 1, m => scan x k m ∨ (m.val = k ∧ P.D x m ∧ ∃ w, P.Keeps x (fun j => scan x k j ∨ j = m) w)

/-- Steps 7 and 8, along any direction that keeps the largest good set. -/
def StickingJump (x y : Vec N) : Prop :=
  P.Stalls x ∧ ∃ S w h δ, P.LargestGood x S ∧ P.Keeps x S w ∧ P.LeastRatio x w h ∧ 0 < δ ∧ δ < h ∧ y = x + δ • w

/-- One turn of the variant `sticking`. Its slides are as printed. -/
def StickingMove (x y : Vec N) : Prop := P.Slide x y ∨ P.StickingJump x y

end LP
end SlideJump
