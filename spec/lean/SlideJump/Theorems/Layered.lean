import SlideJump.Proofs.Events
import SlideJump.Proofs.Runs
import SlideJump.Proofs.Zigzag

/-! # Section 3.3.3: the layered variant -/
namespace SlideJump
open LP
variable {M N n : Nat} {P : LP M N}

/-- The rows can always be sorted into classes. Unless `c = 0` there is one `u` that is the last nonzero
projection along the chain, whatever the order of the rows within each class. -/
theorem layered_well_defined (P : LP M N) (x : Vec N) :
    (∃ L, P.Layers x L) ∧
    (P.c ≠ 0 → ∃ u, ∀ L, P.Layers x L → ∀ v, IsLastNonzero (links P.A [] L) (-P.c) v ↔ v = u) := by
  obtain ⟨L, layers⟩ := P.exists_layers x
  refine ⟨⟨L, layers⟩, fun ne => (layers.exists_last ne).imp fun u last _ other v => ?_⟩
  have same {v} (h) : v = u := (other.deepest h).unique (layers.deepest last)
  obtain ⟨w, hw⟩ := other.exists_last ne
  exact ⟨same, fun eq => eq ▸ same hw ▸ hw⟩

example := (layered_well_defined zigzag (zigzag.path 1)).2 compute

/-- Under Algorithm 1's input conditions the variant `layered` solves the program, whether or not `Ac` is constant.
A run has fewer than `(M + 1)(2^M + 1)` moves. It can always move on until step 6 returns, and the point is then
optimal. -/
theorem layered_correct {x : Nat → Vec N} (input : P.Input (x 0)) (run : Chain P.LayeredMove x n) :
    n < (M + 1) * (2 ^ M + 1) ∧ (¬ P.LayeredReturns (x n) → ∃ y, P.LayeredMove (x n) y) ∧
    (P.LayeredReturns (x n) → P.Optimal (x n)) := by
  have loose := loose_of LayeredMove.loose run input.feasible
  have feasible := loose_feasible loose input.feasible n.le_refl
  exact ⟨loose_finite loose input.feasible, layered_progress input.bounded feasible,
    (·.optimal input.positive feasible)⟩

example := layered_correct zigzag.input fun i lt => .inl (zigzag.slides i lt)

/-- If `Ac` is constant and positive, a layered run has all that the proofs of Lemmas 2.3 to 2.9 use. A slide
descends within `Ker A_D`, and step 5 is reached exactly at the stall points. So each slide enlarges `D`, and at most
`M` follow one another. -/
theorem layered_same_proof {γ : Rat} (positive : P.AcPositive) (constant : ∀ m, P.A m ⬝ P.c = γ) :
    (∀ x, P.Feasible x → (∀ u, P.LayeredDirection x u → Ker P.A (P.D x) u ∧ P.c ⬝ u < 0) ∧
      (P.Stalls x ↔ ¬ ∃ u, P.LayeredDirection x u)) ∧
    ∀ x n, P.Feasible (x 0) → Chain P.LayeredSlide x n →
      (∀ i, i < n → (∀ m, P.D (x i) m → P.D (x (i + 1)) m) ∧ ∃ m, ¬ P.D (x i) m ∧ P.D (x (i + 1)) m) ∧ n ≤ M := by
  have none {x} (hx : P.Feasible x) (stalls : P.Stalls x) : ¬ ∃ u, P.LayeredDirection x u := fun ⟨u, hu⟩ => by
    have := stalls.2 u (hu.ker hx positive constant); have := hu.deepest.descent; grind
  refine ⟨fun x hx => ⟨fun u hu => ⟨hu.ker hx positive constant, hu.deepest.descent⟩, none hx,
    stalls_of_no_direction hx⟩, fun x n start slides => ?_⟩
  have loose := loose_of (fun slide => LayeredMove.loose (.inl slide)) slides start
  have grows : Chain P.Grows x n := fun i lt => (loose i lt).grows fun stalls =>
    have ⟨u, _, hu, _⟩ := slides i lt
    none (loose_feasible loose start (Nat.le_of_lt lt)) stalls ⟨u, hu⟩
  exact ⟨grows, grows_le_rank (rank_le_rows P.A) grows⟩

example := layered_same_proof (P := wedge) (γ := 1) wedge.input.positive compute

/-- Let each slide end as soon as two rows of different slack become level. Under Algorithm 1's input conditions
no run is endless, whether or not `Ac` is constant. A run can always move on until step 6 returns, and the point is
then optimal. No bound on the number of moves is claimed. -/
theorem layered_events {x : Nat → Vec N} (input : P.Input (x 0)) :
    (¬ ∀ n, Chain P.EventMove x n) ∧ ∀ n, Chain P.EventMove x n →
      (¬ P.LayeredReturns (x n) → ∃ y, P.EventMove (x n) y) ∧ (P.LayeredReturns (x n) → P.Optimal (x n)) := by
  refine ⟨fun run => events_end input.feasible fun n => run (n + 1) n n.lt_succ_self, fun n run => ?_⟩
  have feasible := run.invariant (p := P.Feasible) input.feasible (fun h hx => (h.improves hx).1) n.zero_le n.le_refl
  refine ⟨fun goes_on => ?_, (·.optimal input.positive feasible)⟩
  obtain ⟨y, slide | jump⟩ := layered_progress input.bounded feasible goes_on
  · exact (slide.event feasible).imp fun _ => .inl
  · exact ⟨y, .inr jump⟩

example := (layered_events (x := fun | 0 => zigzag.path 1 | _ => ![-19/7, 83/7])
  { zigzag.input with feasible := compute }).2 1 fun | 0, _ => .inl zigzag.cut

end SlideJump
