import SlideJump.Model.Reductions

/-! # Facial reduction: a system of inequalities by questions of the form "is there a `y` with `B y > 0`?" -/
namespace SlideJump
variable {α β : Type} {d M N : Nat}

/-- Takes the rows of `B`. -/
abbrev Separator (d : Nat) := List (Vec d) → Option (Vec d)

/-- It gives some `y` with `B y > 0`, and gives none only if there is none. -/
def Separator.Right (oracle : Separator d) : Prop := ∀ B,
  match oracle B with
  | some y => ∀ b ∈ B, 0 < b ⬝ y
  | none => ¬ ∃ y, ∀ b ∈ B, 0 < b ⬝ y

/-- A procedure that reaches the oracle only through `ask`, so that no question goes uncounted. -/
inductive Asking (d : Nat) (α : Type)
  | done (result : α)
  | ask (B : List (Vec d)) (next : Option (Vec d) → Asking d α)

namespace Asking

def andThen : Asking d α → (α → Asking d β) → Asking d β
  | done a, f => f a
  | ask B next, f => ask B fun answer => (next answer).andThen f

def result (oracle : Separator d) : Asking d α → α
  | done a => a
  | ask B next => (next (oracle B)).result oracle

def questions (oracle : Separator d) : Asking d α → Nat
  | done _ => 0
  | ask B next => (next (oracle B)).questions oracle + 1

/-- Ask about one more row at a time, from the last. Gives a strict solution of all, or the row that spoils it. -/
def scan : List (Vec d) → Asking d (Vec d ⊕ Vec d)
  | [] => done (.inl 0)
  | a :: rows => (scan rows).andThen fun
    | .inr forced => done (.inr forced)
    | .inl _ => ask (a :: rows) fun answer => done (answer.elim (.inr a) .inl)

/-- Seek a `z` with `rows z ≥ 0` and `goal ⬝ z > 0`. A row that spoils the strict system is 0 at every such `z`,
so it eliminates an unknown. The number says how many are left. -/
def reduce : Nat → List (Vec d) → Vec d → Asking d (Option (Vec d))
  | 0, _, _ => done none
  | left + 1, rows, goal => (scan (goal :: rows.filter (· ≠ 0))).andThen fun
    | .inl y => done (some y)
    | .inr a =>
      match (List.finRange d).find? (a · ≠ 0) with
      | none => done none
      | some p =>
        let eliminate (row : Vec d) := row - (row p / a p) • a
        (reduce left (rows.map eliminate) (eliminate goal)).andThen fun found =>
          done (found.map fun y => y - (a ⬝ y / a p) • unit p)

end Asking

/-- Solve `Γ χ ≥ β` through `Γ z - β t ≥ 0` and `t > 0`. -/
def System.byQuestions (S : System M N) : Asking (N + 1) (Option (Vec N)) :=
  (Asking.reduce (N + 1) ((List.finRange M).map fun m => S.Γ m ∥ ![-S.β m]) ((0 : Vec N) ∥ ![1])).andThen
    fun found => .done (found.map fun z => (back z 0)⁻¹ • front z)

end SlideJump
