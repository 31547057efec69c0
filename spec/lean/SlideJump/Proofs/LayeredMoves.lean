import SlideJump.Proofs.Layers

/-! # One turn of the layered variants -/
namespace SlideJump.LP
variable {M N : Nat} {P : LP M N} {x y u : Vec N} {t : Rat} {i j : Fin M}

theorem slack_step (x u : Vec N) (t : Rat) (m : Fin M) : P.slack (x + t • u) m = P.slack x m + t * P.A m ⬝ u := by
  simp only [slack]; grind

theorem Deepest.still (hu : P.Deepest x u) (s : Rat) :
    Ker P.A (P.slack x · ≤ s) u ∨ ∀ z, Ker P.A (P.slack x · ≤ s) z → P.c ⬝ z = 0 := by
  obtain ⟨t, same⟩ := P.exists_link_after x s
  simpa only [same] using hu.keeps t

theorem Deepest.ker_or_stalls (hu : P.Deepest x u) (hx : P.Feasible x) : Ker P.A (P.D x) u ∨ P.Stalls x := by
  have tight (m) : P.slack x m ≤ 0 ↔ P.D x m := by have := hx m; simp only [slack]; grind
  have := hu.still 0
  simp only [tight] at this
  exact this.imp_right fun flat => ⟨fun _ _ => dot_zero _, fun z hz => by have := flat z hz; grind⟩

theorem LayeredDirection.deepest : P.LayeredDirection x u → P.Deepest x u
  | ⟨⟨_, layers, last⟩, _⟩ => layers.deepest last

/-- Step 5 is reached only where Algorithm 1 would reach it. -/
theorem stalls_of_no_direction (hx : P.Feasible x) (none : ¬ ∃ u, P.LayeredDirection x u) : P.Stalls x := by
  by_cases zero : P.c = 0
  · exact ⟨fun _ _ => dot_zero _, fun z _ => by simp [zero, Rat.sub_self]⟩
  obtain ⟨L, layers⟩ := P.exists_layers x
  obtain ⟨u, last⟩ := layers.exists_last zero
  exact ((layers.deepest last).ker_or_stalls hx).resolve_left fun ker =>
    none ⟨u, ⟨L, layers, last⟩, cone_of_ker ker⟩

/-- If `Ac` is constant, `-c` keeps `D` level. So a projection that does not keep `D` is `-c`, and breaks it. -/
theorem LayeredDirection.ker {γ : Rat} (hu : P.LayeredDirection x u) (hx : P.Feasible x)
    (positive : P.AcPositive) (constant : ∀ m, P.A m ⬝ P.c = γ) : Ker P.A (P.D x) u := fun m tight => by
  obtain ⟨t, p⟩ := hu.deepest.projects
  by_cases still : P.slack x m < t
  · exact p.1.1 m still
  have link : P.Link x t (-P.c) :=
    ⟨fun k lt => by have := hx k; simp only [slack] at still lt; grind, fun i j _ _ => by simp [constant]⟩
  have rate := hu.2 m tight
  rw [IsProjection.unique (p := -P.c) ⟨link, fun z _ => by rw [sub_dot, Rat.sub_self]⟩ p] at rate
  have := positive m
  grind

theorem LayeredJump.jump (jump : P.LayeredJump x y) (hx : P.Feasible x) : P.Jump x y :=
  ⟨stalls_of_no_direction hx jump.1, jump.2⟩

theorem LayeredMove.loose (move : P.LayeredMove x y) (hx : P.Feasible x) : P.LooseMove x y := by
  rcases move with ⟨u, g, hu, least, rfl⟩ | jump
  · have pos := least.pos hx hu.2
    exact (hu.deepest.ker_or_stalls hx).imp (⟨u, g, ·, hu.deepest.descent, least, rfl⟩)
      (⟨·, least.feasible hx pos Rat.le_refl, cost_falls pos hu.deepest.descent⟩)
  · exact Move.loose (.inr (jump.jump hx)) hx

theorem EventMove.improves (move : P.EventMove x y) (hx : P.Feasible x) : P.Feasible y ∧ P.c ⬝ y < P.c ⬝ x := by
  rcases move with ⟨u, g, t, hu, least, pos, le, rfl, -⟩ | jump
  · exact ⟨least.feasible hx pos le, cost_falls pos hu.deepest.descent⟩
  · exact (LayeredMove.loose (.inr jump) hx).improves hx

theorem layered_progress (bounded : P.BoundedByZero) (hx : P.Feasible x) (goes_on : ¬ P.LayeredReturns x) :
    ∃ y, P.LayeredMove x y := by
  by_cases slides : ∃ u, P.LayeredDirection x u
  · obtain ⟨u, hu⟩ := slides
    obtain ⟨g, -, least⟩ := bounded.blocked hx hu.2 hu.deepest.descent
    exact ⟨_, .inl ⟨u, g, hu, least, rfl⟩⟩
  obtain ⟨v, hv⟩ := Classical.not_not.1 fun none => goes_on ⟨slides, none⟩
  have direction : P.Direction x v := .inr ⟨stalls_of_no_direction hx slides, hv⟩
  obtain ⟨h, pos, least⟩ := bounded.blocked hx direction.cone direction.descent
  exact ⟨_, .inr ⟨slides, v, h, h / 4, hv, least, by grind, by grind, rfl⟩⟩

/-- Two rows of different slack are level after one step along `u` at most. -/
theorem level_iff (apart : P.slack x i ≠ P.slack x j) (pos : 0 < t) :
    P.slack (x + t • u) i = P.slack (x + t • u) j ↔
      t = (P.slack x j - P.slack x i) / (P.A i ⬝ u - P.A j ⬝ u) := by
  rw [slack_step, slack_step]
  by_cases parallel : P.A i ⬝ u - P.A j ⬝ u = 0
  · rw [parallel, Rat.div_def, Rat.inv_zero]; grind
  · grind

/-- A slide that goes the whole way has a first event on it. -/
theorem LayeredSlide.event (slide : P.LayeredSlide x y) (hx : P.Feasible x) : ∃ y, P.EventSlide x y := by
  obtain ⟨u, g, hu, least, -⟩ := slide
  let time (i j : Fin M) := (P.slack x j - P.slack x i) / (P.A i ⬝ u - P.A j ⬝ u)
  suffices ∀ pairs : List (Fin M × Fin M), ∃ t, 0 < t ∧ t ≤ g ∧ (t = g ∨ P.Meet x (x + t • u)) ∧
      ∀ p ∈ pairs, P.slack x p.1 ≠ P.slack x p.2 → 0 < time p.1 p.2 → t ≤ time p.1 p.2 by
    obtain ⟨t, pos, le, ends, first⟩ := this ((List.finRange M).flatMap fun i => (List.finRange M).map (i, ·))
    refine ⟨_, u, g, t, hu, least, pos, le, rfl, ends, fun s pos lt ⟨i, j, apart, level⟩ => ?_⟩
    obtain rfl := (level_iff apart pos).1 level
    exact Rat.not_lt.2 (first (i, j) (by simp [List.mem_finRange]) apart pos) lt
  intro pairs
  induction pairs with
  | nil => exact ⟨g, least.pos hx hu.2, Rat.le_refl, .inl rfl, nofun⟩
  | cons p pairs ih =>
    obtain ⟨t, pos, le, ends, first⟩ := ih
    by_cases sooner : P.slack x p.1 ≠ P.slack x p.2 ∧ 0 < time p.1 p.2 ∧ time p.1 p.2 ≤ t
    · obtain ⟨apart, pos, before⟩ := sooner
      exact ⟨_, pos, Rat.le_trans before le, .inr ⟨_, _, apart, (level_iff apart pos).2 rfl⟩,
        List.forall_mem_cons.2 ⟨fun _ _ => Rat.le_refl, fun q h a b => Rat.le_trans before (first q h a b)⟩⟩
    · exact ⟨t, pos, le, ends,
        List.forall_mem_cons.2 ⟨fun a b => Rat.le_total.resolve_right fun c => sooner ⟨a, b, c⟩, first⟩⟩

/-- A row cannot pass another without being level with it on the way. -/
theorem no_passing (pos : 0 < t) (first : ∀ s : Rat, 0 < s → s < t → ¬ P.Meet x (x + s • u))
    (nearer : P.slack x i < P.slack x j) : P.slack (x + t • u) i ≤ P.slack (x + t • u) j := by
  refine Rat.not_lt.1 fun passed => ?_
  rw [slack_step, slack_step] at passed
  have closing : 0 < P.A i ⬝ u - P.A j ⬝ u := (Rat.mul_pos_iff_of_pos_left pos).1 (by grind)
  obtain ⟨s, level, positive, -⟩ := exists_quotient (P.slack x j - P.slack x i) closing
  exact first s (positive (by grind)) ((Rat.mul_lt_mul_right closing).1 (by grind))
    ⟨i, j, Rat.ne_of_lt nearer, by rw [slack_step, slack_step]; grind⟩

theorem LayeredReturns.optimal (returns : P.LayeredReturns x) (positive : P.AcPositive) (hx : P.Feasible x) :
    P.Optimal x :=
  Classical.byContradiction fun h =>
    returns.2 (separates_of_strict (strict_of_not_optimal (fun m _ => positive m) hx h))

end SlideJump.LP
