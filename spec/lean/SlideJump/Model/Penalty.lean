import SlideJump.Model.Algorithm

/-! # The penalty reduction

`solve` follows `sjref.paper.reductions.penalty.solve` line by line. The weights, the first price and the starts
are left open. -/
namespace SlideJump
variable {M N : Nat}

/-- How a run ends: at `x`, with multipliers or on a ray. -/
inductive Ending (M N : Nat)
  | optimal (x : Vec N) (μ : Vec M)
  | ray (x d : Vec N)

def Ending.x : Ending M N → Vec N
  | .optimal x _ | .ray x _ => x

inductive Outcome (M N : Nat)
  | optimal (x : Vec N) (y : Vec M)
  | infeasible (y : Vec M)
  | unbounded (x d : Vec N)

namespace LP
variable (P : LP M N)

/-- `x` is feasible, and `c` is the non-negative combination `y` of its tight rows. -/
abbrev Multipliers (x : Vec N) (y : Vec M) : Prop :=
  P.Feasible x ∧ (∀ m, 0 ≤ y m) ∧ (∀ m, y m ≠ 0 → P.D x m) ∧ P.c = P.Aᵀ *ᵥ y

def EndsRightly : Ending M N → Prop
  | .optimal x μ => P.Multipliers x μ
  | .ray x d => P.Feasible x ∧ P.Ray d

/-- The outcome is true, and carries its certificate. -/
def Has : Outcome M N → Prop
  | .optimal x y => P.Optimal x ∧ P.Multipliers x y
  | .infeasible y => (¬ ∃ x, P.Feasible x) ∧ (∀ m, 0 ≤ y m) ∧ P.Aᵀ *ᵥ y = 0 ∧ 0 < y ⬝ P.b
  | .unbounded x d => P.Unbounded ∧ P.Feasible x ∧ P.Ray d

/-- Minimise `q ⬝ x + K t` subject to `A x + t s ≥ b` and `t ≥ 0`. -/
def widened (s : Vec M) (q : Vec N) (K : Rat) : LP (M + 1) (N + 1) where
  A := (fun m => P.A m ∥ ![s m]) ∥ ![(0 : Vec N) ∥ ![1]]
  b := P.b ∥ (0 : Vec 1)
  c := q ∥ ![K]

abbrev penalty (s : Vec M) (K : Rat) := P.widened s P.c K

abbrev leastT (s : Vec M) := P.widened s 0 1

/-- `A d ≥ 0` and `-c ⬝ d ≥ 1`. -/
def descents : LP (M + 1) N := ⟨P.A ∥ ![-P.c], (0 : Vec M) ∥ ![1], 0⟩

end LP

namespace Penalty

/-- The last coordinate. -/
def t (z : Vec (N + 1)) : Rat := back z 0

/-- Whatever makes the runs. -/
abbrev Runner := ∀ {M N : Nat}, LP M N → Vec N → Ending M N

/-- It need only be right where `Ac > 0` and the start is feasible. -/
def Correct (run : Runner) : Prop :=
  ∀ {M N : Nat} (P : LP M N) start, P.AcPositive → P.Feasible start → P.EndsRightly (run P start)

structure Choices (M N : Nat) where
  s : Vec M
  K : Rat
  /-- The start of the run with each price. -/
  start : Rat → Vec (N + 1)
  feasibilityWeights : Vec M
  feasibilityStart : Vec (N + 1)
  rayWeights : Vec (M + 1)
  rayStart : Vec (N + 1)

/-- The weights are positive, the first price is at least 2 and gives `Ac > 0`, and the starts are feasible. -/
structure Choices.Suit (use : Choices M N) (P : LP M N) : Prop where
  weights : (∀ m, 0 < use.s m) ∧ (∀ m, 0 < use.feasibilityWeights m) ∧ ∀ m, 0 < use.rayWeights m
  price : 2 ≤ use.K
  positive : (P.penalty use.s use.K).AcPositive
  starts : (∀ K, (P.penalty use.s K).Feasible (use.start K)) ∧
    (P.leastT use.feasibilityWeights).Feasible use.feasibilityStart ∧
    (P.descents.leastT use.rayWeights).Feasible use.rayStart

variable (run : Runner) (P : LP M N) (use : Choices M N)

def runAt (K : Rat) := run (P.penalty use.s K) (use.start K)

/-- The answer, if the run ended at an optimum with `t = 0`. -/
def optimum : Ending (M + 1) (N + 1) → Option (Outcome M N)
  | .optimal z μ => if t z = 0 then some (.optimal (front z) (front μ)) else none
  | .ray .. => none

/-- The loop that squares `K`, for at most so many turns. -/
def squaring (K : Rat) : (turns : Nat) → Option (Outcome M N)
  | 0 => optimum (runAt run P use K)
  | turns + 1 => (optimum (runAt run P use K)).or (squaring (K * K) turns)

def improvingRay : Ending (M + 1) (N + 1) → Option (Vec N)
  | .optimal .. => none
  | .ray _ d =>
    if t d = 0 then some (front d) else
      let found := run (P.descents.leastT use.rayWeights) use.rayStart
      if t found.x = 0 then some (front found.x) else none

/-- `none` if the loop needs more turns, or where the Python raises an error. -/
def solve (turns : Nat) : Option (Outcome M N) :=
  let first := runAt run P use use.K
  (optimum first).or <|
    let point := if 0 < t first.x then run (P.leastT use.feasibilityWeights) use.feasibilityStart else first
    if 0 < t point.x then
      match point with
      | .optimal _ μ => some (.infeasible (front μ))
      | .ray .. => none
    else match improvingRay run P use first with
      | some d => some (.unbounded (front point.x) d)
      | none => squaring run P use use.K turns

end Penalty
end SlideJump
