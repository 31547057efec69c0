import SlideJump.Model.Complexity

/-! # The projective cube, and the oracle `edge`

The cube has `N = n + 1` unknowns. It is the Klee–Minty cube `g ⬝ y ≥ h`, seen through a projective map that
sends the level of the point `p` to infinity. -/
namespace SlideJump

namespace Cube
variable (n : Nat)

def t : Rat := (1 / 3) ^ n

/-- A point just under the top vertex. -/
def p : Vec (n + 1) := fun j => if j.val = n then 1 - t n / 2 else t n / 2

/-- Two rows bound each unknown, the last unknown first: `y_i ≥ y_(i-1) / 3`, then `y_i ≤ 1 - y_(i-1) / 3`. -/
def g : Mat (2 * (n + 1)) (n + 1) := fun m j =>
  if j.val = n - m.val / 2 then (if m.val % 2 = 1 then -1 else 1)
  else if j.val + 1 = n - m.val / 2 then -1 / 3 else 0

def h : Vec (2 * (n + 1)) := fun m => if m.val % 2 = 1 then -1 else 0

/-- The projective map. -/
def image (y : Vec (n + 1)) : Vec (n + 1) := fun j =>
  (if j.val = n then 1 else y j - p n j) / (p n (.last n) - y (.last n))

end Cube

/-- `projective-cube:N`, for `N = n + 1`. -/
def cube (n : Nat) : LP (2 * (n + 1)) (n + 1) where
  A m j := if j.val = n then Cube.g n m ⬝ Cube.p n - Cube.h n m else Cube.g n m j
  b m := Cube.g n m (.last n)
  c := unit (.last n)

/-- Its start lies above the costliest vertex. -/
def cubeStart (n : Nat) : Vec (n + 1) :=
  Cube.image n (fun j => if j.val = n then 1 - Cube.t n else (1 / 3) ^ j.val) + (cube n).c

namespace LP
variable {M N : Nat} (P : LP M N)

/-- Exactly `N` rows are tight at `x`, and they have rank `N`. -/
def NonDegenerate (x : Vec N) : Prop :=
  (∃ row : Fin N → Fin M, (∀ i j, row i = row j → i = j) ∧ ∀ m, P.D x m ↔ ∃ i, row i = m) ∧
    ∀ d, Ker P.A (P.D x) d → d = 0

/-- `x` is a non-degenerate vertex, and `x + e` is a cheaper neighbour: the end of an edge that leaves one row. -/
def EdgeDown (x e : Vec N) : Prop :=
  P.NonDegenerate x ∧ ∃ m along g, P.D x m ∧ Ker P.A (fun k => P.D x k ∧ k ≠ m) along ∧ 0 < P.A m ⬝ along ∧
    P.c ⬝ along < 0 ∧ P.LeastRatio x along g ∧ e = g • along

/-- The oracle `edge` takes the edge `e` to the costliest cheaper neighbour, and halves `ε` until `e + ε c`
meets step 5 when scaled, and four times it breaks a row. Here it may halve further, and scale in any way.
If there is no such edge, it may give any legal answer. -/
def EdgeAnswers (x v : Vec N) : Prop :=
  P.Separates x v ∧ ((∃ e, P.EdgeDown x e) → ∃ (e : Vec N) (halvings : Nat) (scale : Rat),
    P.EdgeDown x e ∧ (∀ e', P.EdgeDown x e' → P.c ⬝ e' ≤ P.c ⬝ e) ∧ 0 < scale ∧
    let aim := e + (1 / 2 : Rat) ^ halvings • P.c
    ¬ P.Feasible (x + (4 : Rat) • aim) ∧ v = scale • aim)

/-- Steps 7 and 8 with the oracle `edge` and `δ = h/4`. -/
def EdgeJump (x y : Vec N) : Prop :=
  P.Stalls x ∧ ∃ v h, P.EdgeAnswers x v ∧ P.LeastRatio x v h ∧ y = x + (h / 4) • v

def EdgeMove (x y : Vec N) : Prop := P.Slide x y ∨ P.EdgeJump x y

/-- Some run of these moves from `start` cannot be continued. Every such run has made exactly `k` jumps, and
returns an optimum. -/
def TakesJumps (move : Vec N → Vec N → Prop) (start : Vec N) (k : Nat) : Prop :=
  let Whole (x n) := x 0 = start ∧ Chain move x n ∧ ¬ ∃ y, move (x n) y
  (∃ x n, Whole x n) ∧ ∀ x n, Whole x n → P.jumps x n = k ∧ P.Returns (x n) ∧ P.Optimal (x n)

end LP
end SlideJump
