import SlideJump.Model.Penalty
import SlideJump.Proofs.Archimedes
import SlideJump.Proofs.Cone
import SlideJump.Proofs.Farkas

/-! # What each run of the penalty reduction shows -/
namespace SlideJump.Penalty
open LP
variable {M N : Nat} {P : LP M N} {s y : Vec M} {q x : Vec N} {K : Rat} {z d : Vec (N + 1)} {μ : Vec (M + 1)}

theorem row_dot (m : Fin M) : (P.widened s q K).A (m.castAdd 1) ⬝ z = P.A m ⬝ front z + s m * t z := by
  simp only [widened, append_front, append_dot, dot_one, cons_zero, t]

theorem guard_dot : (P.widened s q K).A (Fin.natAdd M 0) ⬝ z = t z := by
  simp only [widened, append_back, cons_zero, append_dot, zero_dot, dot_one, Rat.one_mul, Rat.zero_add, t]

theorem cost_dot : (P.widened s q K).c ⬝ z = q ⬝ front z + K * t z := by
  simp only [widened, append_dot, dot_one, cons_zero, t]

theorem t_append (x : Vec N) (a : Rat) : t (x ∥ ![a]) = a := by simp [t]

theorem feasible_iff :
    (P.widened s q K).Feasible z ↔ (∀ m, P.b m ≤ P.A m ⬝ front z + s m * t z) ∧ 0 ≤ t z := by
  rw [Feasible, forall_blocks]
  simp only [Fin.forall_fin_one, row_dot, guard_dot]
  simp only [widened, append_front, append_back, zero_apply]

theorem positive_iff : (P.widened s q K).AcPositive ↔ (∀ m, 0 < P.A m ⬝ q + s m * K) ∧ 0 < K := by
  rw [AcPositive, forall_blocks]
  simp only [Fin.forall_fin_one, row_dot, guard_dot]
  simp only [widened, front_append, t_append]

theorem feasible_front (feasible : (P.widened s q K).Feasible z) (zero : t z = 0) : P.Feasible (front z) := by
  simpa [zero, Rat.add_zero] using (feasible_iff.1 feasible).1

theorem feasible_append (feasible : P.Feasible x) : (P.widened s q K).Feasible (x ∥ ![0]) := by
  simpa [feasible_iff, t_append, Rat.add_zero] using feasible

theorem value_eq (h : P.Multipliers x y) : P.c ⬝ x = y ⬝ P.b := by
  rw [h.2.2.2, transpose_dot]
  exact sum_congr fun m => (Classical.em (y m = 0)).elim (by simp [·]) fun used => congrArg _ (h.2.2.1 m used)

theorem optimal_of (h : P.Multipliers x y) : P.Optimal x := Combines.optimal h.2.2 h.2.1 h.1

/-- The multipliers of an optimum combine the rows of `A` to `q`, whatever `t` is. -/
theorem combines (h : (P.widened s q K).Multipliers z μ) : q = P.Aᵀ *ᵥ front μ := funext fun j => by
  have := congrFun h.2.2.2 (j.castAdd 1)
  rw [mulVec_apply, dot, sum_blocks] at this
  unfold front back at this
  simpa only [widened, transpose, append_front, append_back, sum, cons_zero, zero_apply, Rat.zero_mul,
    Rat.add_zero, mulVec_apply, dot, front] using this

theorem optimum_has {answer} {ending} (right : (P.penalty s K).EndsRightly ending)
    (found : optimum ending = some answer) : P.Has answer := by
  cases ending with
  | ray => cases found
  | optimal z μ =>
    obtain ⟨zero, ⟨⟩⟩ := Option.ite_none_right_eq_some.1 found
    have : P.Multipliers (front z) (front μ) := ⟨feasible_front right.1 zero, fun _ => right.2.1 _, fun m used => by
      have := right.2.2.1 _ used
      rw [LP.D, row_dot, zero] at this
      simpa [widened, Rat.add_zero] using this, combines right⟩
    exact ⟨optimal_of this, this⟩

theorem feasible_end {ending} (right : P.EndsRightly ending) : P.Feasible ending.x := by
  cases ending <;> exact right.1

theorem least_cost (z : Vec (N + 1)) : (P.leastT s).c ⬝ z = t z := by simp [cost_dot, Rat.zero_add]

theorem infeasible_of (right : (P.leastT s).Multipliers z μ) (pos : 0 < t z) : P.Has (.infeasible (front μ)) := by
  refine ⟨fun ⟨x, hx⟩ => ?_, fun _ => right.2.1 _, (combines right).symm, ?_⟩
  · have := (optimal_of right).2 _ (feasible_append hx)
    rw [least_cost, least_cost, t_append] at this
    exact Rat.not_lt.2 this pos
  · rw [← least_cost (P := P) (s := s), value_eq right, dot_comm] at pos
    simpa [widened, dot_comm P.b, Rat.add_zero] using pos

/-- A run for the least `t` ends at an optimum. If that `t` is positive, its multipliers are Farkas'. -/
theorem least_t {run : Runner} (correct : Correct run) (weights : ∀ m, 0 < s m) (start : (P.leastT s).Feasible d) :
    ∃ z μ, run (P.leastT s) d = .optimal z μ ∧ (0 < t z → P.Has (.infeasible (front μ))) ∧
      (¬ 0 < t z → t z = 0 ∧ P.Feasible (front z)) := by
  have right : (P.leastT s).EndsRightly (run (P.leastT s) d) :=
    correct _ d (positive_iff.2 ⟨by simpa [Rat.zero_add] using weights, by decide⟩) start
  generalize run _ d = ending at right
  cases ending with
  | ray z d => exact absurd (guard_dot ▸ right.2.1 _) (Rat.not_le.2 (least_cost d ▸ right.2.2))
  | optimal z μ =>
    refine ⟨z, μ, rfl, infeasible_of right, fun le => ?_⟩
    have zero := Rat.le_antisymm (Rat.not_lt.1 le) (feasible_iff.1 right.1).2
    exact ⟨zero, feasible_front right.1 zero⟩

theorem descents_iff : P.descents.Feasible x ↔ (∀ m, 0 ≤ P.A m ⬝ x) ∧ 1 ≤ -(P.c ⬝ x) := by
  rw [Feasible, forall_blocks]
  simp only [Fin.forall_fin_one, descents, append_front, append_back,
    zero_apply, cons_zero, neg_dot]

variable {run : Runner} {use : Choices M N}

theorem improvingRay_spec (correct : Correct run) (suit : use.Suit P) {first}
    (right : (P.penalty s K).EndsRightly first) :
    (∀ d, improvingRay run P use first = some d → P.Ray d) ∧
      (improvingRay run P use first = none → ∀ d, ¬ P.Ray d) := by
  cases first with
  | optimal z μ => exact ⟨nofun, fun _ d ray => Rat.not_le.2 ray.2 <|
      combines right ▸ combination_nonneg (fun _ => right.2.1 _) fun m _ => ray.1 m⟩
  | ray z d =>
    obtain ⟨w, μ, found, none, some⟩ := least_t correct suit.weights.2.2 suit.starts.2.2
    simp only [improvingRay, found, Ending.x]
    by_cases zero : t d = 0
    · have rows (m : Fin M) := row_dot m ▸ right.2.1 (m.castAdd 1)
      have cost := cost_dot ▸ right.2.2
      simp only [zero, Rat.mul_zero, Rat.add_zero] at rows cost
      simpa [zero] using ⟨rows, cost⟩
    by_cases pos : 0 < t w
    · simp only [zero, Rat.ne_of_gt pos, if_false]
      refine ⟨nofun, fun _ d ray => ?_⟩
      obtain ⟨a, ha, -, nonneg⟩ := exists_quotient 1 (Rat.neg_lt_neg ray.2)
      refine (none pos).1 ⟨a • d, descents_iff.2 ⟨fun m => ?_, ?_⟩⟩
      · exact dot_smul .. ▸ Rat.mul_nonneg (nonneg (by decide)) (ray.1 m)
      · rw [dot_smul, ← Rat.mul_neg, ha]; exact Rat.le_refl
    · obtain ⟨rows, cost⟩ := descents_iff.1 (some pos).2
      simpa [zero, (some pos).1] using ⟨rows, Rat.neg_lt_neg_iff.1 (Std.lt_of_lt_of_le (by decide) cost)⟩

/-- A feasible program with no ray has an optimum: the variant `cone` finds it. -/
theorem exists_optimum (feasible : P.Feasible x) (no_ray : ∀ d, ¬ P.Ray d) : ∃ x y, P.Multipliers x y := by
  have loose {w : Nat → Vec N} {n} (first : w 0 = x) (run : Chain P.ConeJumpsMove w n) :=
    loose_of (fun move => move.weak.loose) run (first ▸ feasible)
  obtain ⟨w, n, first, run, stuck⟩ :=
    Chain.exists_maximal x fun _ _ first run => loose_finite (loose first run) (first ▸ feasible)
  rcases (cone_jumps_progress (loose_feasible (loose first run) (first ▸ feasible) n.le_refl)).resolve_left stuck
    with ⟨-, optimal⟩ | unbounded
  · exact ⟨_, optimal.exists_multipliers.imp fun _ h => ⟨optimal.1, h⟩⟩
  · obtain ⟨y, nonneg, eq⟩ := exists_combination P.A P.c fun v rows => Rat.not_lt.1 fun lt => no_ray v ⟨rows, lt⟩
    obtain ⟨v, hv, low⟩ := unbounded (y ⬝ P.b)
    rw [eq, transpose_dot] at low
    exact absurd (dot_le_dot nonneg hv) (Rat.not_le.2 low)

/-- The penalty is exact: every price above `y ⬝ s` finds an optimum with `t = 0`. -/
theorem exact {ending} (best : P.Multipliers x y) (large : y ⬝ s < K)
    (right : (P.penalty s K).EndsRightly ending) :
    (optimum ending).isSome := by
  have floor {z} (feasible : (P.penalty s K).Feasible z) : 0 ≤ t z ∧ y ⬝ P.b ≤ P.c ⬝ front z + t z * y ⬝ s := by
    obtain ⟨rows, nonneg⟩ := feasible_iff.1 feasible
    have := dot_le_dot (u := P.b) (v := P.A *ᵥ front z + t z • s) best.2.1 fun m => by
      simpa [Rat.mul_comm] using rows m
    rw [dot_add, dot_smul, ← transpose_dot, ← best.2.2.2] at this
    exact ⟨nonneg, this⟩
  cases ending with
  | ray z d =>
    obtain ⟨w, feasible, low⟩ := right.2.unbounded right.1 (y ⬝ P.b)
    obtain ⟨nonneg, bound⟩ := floor feasible
    have := Rat.mul_le_mul_of_nonneg_left (Rat.le_of_lt large) nonneg
    rw [cost_dot] at low
    clear floor feasible right best; grind
  | optimal z μ =>
    obtain ⟨nonneg, bound⟩ := floor right.1
    have low := (optimal_of right).2 _ (feasible_append best.1)
    rw [cost_dot, cost_dot, front_append, t_append, value_eq best] at low
    have := Rat.mul_lt_mul_of_pos_left (c := t z) large
    have : t z = 0 := by clear floor right best; grind
    simp [optimum, this]

theorem runAt_right (correct : Correct run) (suit : use.Suit P) (le : use.K ≤ K) :
    (P.penalty use.s K).EndsRightly (runAt run P use K) := by
  obtain ⟨rows, pos⟩ := positive_iff.1 suit.positive
  exact correct _ _ (positive_iff.2 ⟨fun m => Std.lt_of_lt_of_le (rows m) <| Rat.add_le_add_left.2 <|
    Rat.mul_le_mul_of_nonneg_left le (Rat.le_of_lt (suit.weights.1 m)),
      Std.lt_of_lt_of_le pos le⟩) (suit.starts.1 K)

theorem squaring_ends (correct : Correct run) (suit : use.Suit P) (best : P.Multipliers x y) (k : Nat)
    (le : use.K ≤ K) (soon : y ⬝ use.s < 2 ^ k * K) :
    ∃ answer, P.Has answer ∧ ∀ turns, k ≤ turns → squaring run P use K turns = some answer := by
  induction k generalizing K with
  | zero =>
    have right := runAt_right correct suit le
    obtain ⟨answer, found⟩ := Option.isSome_iff_exists.1 (exact best (by simpa using soon) right)
    exact ⟨answer, optimum_has right found, fun turns _ => by cases turns <;> simp [squaring, found]⟩
  | succ k ih =>
    cases found : optimum (runAt run P use K) with
    | some answer =>
      exact ⟨answer, optimum_has (runAt_right correct suit le) found, fun | _ + 1, _ => by simp [squaring, found]⟩
    | none =>
      have two := Rat.le_trans suit.price le
      have doubles := Rat.mul_le_mul_of_nonneg_right two (Rat.le_trans (by decide) two)
      rw [Rat.pow_succ, Rat.mul_assoc] at soon
      obtain ⟨answer, has, ends⟩ := ih (K := K * K) (by clear ih soon best found; grind) <|
        Std.lt_of_lt_of_le soon (Rat.mul_le_mul_of_nonneg_left doubles (Rat.pow_nonneg (by decide)))
      exact ⟨answer, has, fun | turns + 1, le => by simp [squaring, found, ends turns (by omega)]⟩

theorem solve_ends (correct : Correct run) (suit : use.Suit P) :
    ∃ answer k, P.Has answer ∧ ∀ turns, k ≤ turns → solve run P use turns = some answer := by
  have right := runAt_right correct suit Rat.le_refl
  simp only [solve]
  generalize runAt run P use use.K = first at right
  cases found : optimum first with
  | some answer => exact ⟨answer, 0, optimum_has right found, fun _ _ => rfl⟩
  | none =>
    have rest {x} (feasible : P.Feasible x) : ∃ answer k, P.Has answer ∧ ∀ turns, k ≤ turns →
        (match improvingRay run P use first with
          | some d => some (.unbounded x d) | none => squaring run P use use.K turns) = some answer := by
      obtain ⟨ray, no_ray⟩ := improvingRay_spec correct suit right
      cases found : improvingRay run P use first with
      | some d =>
        exact ⟨.unbounded x d, 0, ⟨(ray d found).unbounded feasible, feasible, ray d found⟩, fun _ _ => rfl⟩
      | none =>
        obtain ⟨_, y, best⟩ := exists_optimum feasible (no_ray found)
        obtain ⟨k, above⟩ := exists_power_above (y ⬝ use.s / use.K)
        exact (squaring_ends correct suit best k Rat.le_refl <|
          (Rat.div_lt_iff (positive_iff.1 suit.positive).2).1 above).imp fun _ h => ⟨k, h⟩
    by_cases pos : 0 < t first.x
    · obtain ⟨z, μ, ended, infeasible, feasible⟩ := least_t correct suit.weights.2.1 suit.starts.2.1
      simp only [pos, if_true, ended, Option.none_or, Ending.x.eq_1]
      by_cases least : 0 < t z
      · exact ⟨_, 0, infeasible least, fun _ _ => if_pos least⟩
      · simp only [least, if_false]; exact rest (feasible least).2
    · have feasible := feasible_end right
      simp only [pos, if_false, Option.none_or]
      exact rest (feasible_front feasible (Rat.le_antisymm (Rat.not_lt.1 pos) (feasible_iff.1 feasible).2))

end SlideJump.Penalty
