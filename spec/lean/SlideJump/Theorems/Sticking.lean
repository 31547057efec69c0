import SlideJump.Proofs.Sticking
import SlideJump.Theorems.Correctness

/-! # Section 3.3.2: the sticking variant -/
namespace SlideJump
open LP
variable {M N n : Nat} {P : LP M N}

/-- There is a good set exactly when step 5 has an answer. The scan then ends on the lexicographically largest
good set, and there is only one such set. -/
theorem sticking_scan (P : LP M N) (x : Vec N) :
    ((∃ S, P.Good x S) ↔ ∃ v, P.Separates x v) ∧
    ((∃ S, P.Good x S) → ∀ S, P.LargestGood x S ↔ S = P.scan x M) := by
  have empty : (∃ S, P.Good x S) → P.Good x fun _ => False := fun ⟨_, good⟩ => (good.initial 0).congr (by simp)
  exact ⟨⟨fun some => good_empty_iff.1 (empty some), fun answer => ⟨_, good_empty_iff.2 answer⟩⟩,
    fun some _ => ⟨(scan_largest (empty some)).unique, (· ▸ scan_largest (empty some))⟩⟩

example := (sticking_scan wedge (wedge.path 1)).2 ((sticking_scan ..).1.2 ⟨![2, -1], compute⟩)

/-- Under Algorithm 1's input conditions, the variant `sticking` solves the program. A run has fewer than
`(M + 1)(2^M + 1)` moves. It can always move on until step 6 returns, and the point is then optimal. -/
theorem sticking_correct {x : Nat → Vec N} (input : P.Input (x 0)) (run : Chain P.StickingMove x n) :
    n < (M + 1) * (2 ^ M + 1) ∧ (¬ P.Returns (x n) → ∃ y, P.StickingMove (x n) y) ∧
    (P.Returns (x n) → P.Optimal (x n)) := by
  have loose := loose_of (fun move => move.weak.loose) run input.feasible
  have feasible := loose_feasible loose input.feasible n.le_refl
  exact ⟨loose_finite loose input.feasible, sticking_progress input.bounded feasible,
    lemma_2_5 (x := fun _ => x n) (n := 0) input.positive feasible fun _ lt => absurd lt (Nat.not_lt_zero _)⟩

example := sticking_correct (n := 1) wedge.input fun | 0, _ => .inl wedge.first_slide

end SlideJump
