import SlideJump.Proofs.Tower.Edges

/-! # A run cannot leave a path of steep edges -/
namespace SlideJump.LP
variable {M N E k : Nat} {P : LP M N} {x y z d : Vec N} {X run : Nat → Vec N} {δ t s g h : Rat}
  {move : Vec N → Vec N → Prop}

theorem ConeMove.same : P.ConeMove x y → P.ConeMove x z → y = z := by
  rintro ⟨u, g, hu, -, least, rfl⟩ ⟨u', g', hu', -, least', rfl⟩
  obtain rfl := hu.spec.unique hu'
  rw [least.same least']

theorem LooseMove.not_optimal (loose : P.LooseMove x y) : ¬ P.Optimal x := fun optimal =>
  have ⟨feasible, cheaper⟩ := loose.improves optimal.1
  Rat.not_lt.2 (optimal.2 y feasible) cheaper

theorem Steep.not_optimal (e : P.Steep x d) : ¬ P.Optimal x := fun optimal => by
  have := optimal.2 _ e.last; have := e.descent; grind

/-- `y` is on the edge or straight above it, at a place where no tight row stands in its way. -/
def Over (P : LP M N) (x d y : Vec N) : Prop :=
  ∃ δ τ : Rat, 0 ≤ δ ∧ δ ≤ 1 ∧ 0 ≤ τ ∧ Ker P.A (P.D (x + δ • d)) d ∧ y = x + δ • d + τ • P.c

theorem add_zero_smul : x + (0 : Rat) • d = x := by funext i; grind

theorem one_smul : (1 : Rat) • x = x := funext fun _ => Rat.one_mul _

theorem Over.slides (over : P.Over x d y) (e : P.Steep x d) (normal : P.Normalised) :
    ∃ z, P.Slide y z ∧ (P.Over x d z ∨ z = x + d) := by
  obtain ⟨δ, τ, lo, hi, up, free, rfl⟩ := over
  by_cases zero : τ = 0
  · rw [zero, add_zero_smul]; exact ⟨_, e.slide free, .inr rfl⟩
  · exact ⟨_, e.fall normal lo hi (Rat.lt_of_le_of_ne up (Ne.symm zero)),
      .inl ⟨δ, 0, lo, hi, Rat.le_refl, free, add_zero_smul.symm⟩⟩

/-- The rule slides as printed, and a jump from the start of a steep edge lands over it or at its end. -/
structure Follows (P : LP M N) (move : Vec N → Vec N → Prop) : Prop where
  loose : ∀ {x y}, move x y → P.Feasible x → P.LooseMove x y
  lands : ∀ {x y}, move x y → P.Slide x y ∨ P.Stalls x ∧ ∀ d, P.Steep x d → P.Over x d y ∨ y = x + d

theorem SteepestMove.legal (move : P.SteepestMove x y) : P.Move x y :=
  move.imp_right fun ⟨stalls, _, v, _, _, h, δ, _, _, _, _, hv, least, lo, hi, next⟩ =>
    ⟨stalls, v, h, δ, hv, least, lo, by clear hv least next; grind, next⟩

theorem steepest_follows (normal : P.Normalised) : P.Follows P.SteepestMove := by
  refine ⟨fun move => move.legal.loose, fun {x y} move => move.imp_right (And.imp_right ?_)⟩
  rintro ⟨p, v, ρ, τ, h, δ, nearest, pos, up, rfl, hv, least, lo, hi, rfl⟩ d e
  obtain ⟨σ, long, projects⟩ := e.projection
  obtain rfl := projects.unique nearest
  rw [show ρ • σ • d = (ρ * σ) • d from funext fun i => (Rat.mul_assoc ..).symm] at hv least ⊢
  replace pos := Rat.mul_pos pos long
  generalize ρ * σ = ρ at *
  have short := e.short normal pos (Rat.not_le.1 fun _ => by have := hv.2; clear hv least; grind) least lo hi
  have far := Rat.mul_pos lo pos
  exact .inl ⟨δ * ρ, δ * τ, Rat.le_of_lt far, Rat.le_of_lt short, Rat.le_of_lt (Rat.mul_pos lo up),
    e.inside far short, by clear hv least move; funext i; grind⟩

theorem cone_jumps_follows : P.Follows P.ConeJumpsMove := by
  refine ⟨fun move => move.weak.loose, fun {x y} move => move.imp_right (And.imp_right ?_)⟩
  rintro ⟨v, h, δ, nearest, -, least, lo, hi, rfl⟩ d e
  obtain ⟨ρ, pos, projects⟩ := e.projection
  obtain rfl := projects.unique nearest
  obtain ⟨g, hg, -⟩ := exists_quotient (1 - 0) pos
  have longest := e.longest pos hg
  rw [add_zero_smul] at longest
  obtain rfl := least.same longest.2
  by_cases full : δ = h
  · exact .inr (full ▸ longest.1)
  have short : δ * ρ < 1 := by
    have := Rat.mul_lt_mul_of_pos_right (Rat.lt_of_le_of_ne hi full) pos
    clear least longest move; grind
  have far := Rat.mul_pos lo pos
  exact .inl ⟨δ * ρ, 0, Rat.le_of_lt far, Rat.le_of_lt short, Rat.le_refl, e.inside far short,
    by clear least longest move; funext i; grind⟩

/-- An admissible multiple of `c` is not below one at which a row is tight. -/
theorem Steep.axis (e : P.Steep (t • P.c) d) (normal : P.Normalised) (feasible : P.Feasible (s • P.c)) :
    ∃ τ : Rat, 0 ≤ τ ∧ s • P.c = t • P.c + τ • P.c := by
  obtain ⟨m, tight, -⟩ := e.shares
  have := feasible m
  simp only [D, dot_smul, normal.slope] at this tight
  exact ⟨s - t, by clear feasible; grind, by clear feasible; funext i; grind⟩

/-- After `j` jumps the run is over edge `j`, or at its end. So it makes a jump for every edge but the first. -/
theorem SteepPath.jumps (path : P.SteepPath X E) (some : 0 < E) (normal : P.Normalised) (rule : P.Follows move)
    (axis : X 0 = t • P.c) (start : run 0 = s • P.c) (feasible : P.Feasible (run 0)) (chain : Chain move run k)
    (optimal : P.Optimal (run k)) : P.jumps run k = E - 1 := by
  have stays (i) (within : i ≤ k) : ∃ j d, P.jumps run i = j ∧ j < E ∧ P.Steep (X j) d ∧ X (j + 1) = X j + d ∧
      (P.Over (X j) d (run i) ∨ run i = X j + d) := by
    induction i with
    | zero =>
      obtain ⟨d, e, next⟩ := path.edges 0 some
      obtain ⟨τ, up, above⟩ := (axis ▸ e).axis normal (start ▸ feasible)
      refine ⟨0, d, rfl, some, e, next, .inl ⟨0, τ, Rat.le_refl, by decide, up, fun m tight => ?_, ?_⟩⟩
      · rw [add_zero_smul] at tight
        have := path.opens m tight
        rw [D, show X 1 = _ from next, dot_add, tight] at this
        exact Rat.add_left_cancel _ (this.trans (Rat.add_zero _).symm)
      · rw [add_zero_smul, start, axis, above]
    | succ i ih =>
      obtain ⟨j, d, count, lt, e, next, over | ends⟩ := ih (Nat.le_of_succ_le within)
      · obtain ⟨z, slide, still⟩ := over.slides e normal
        obtain rfl := slide.same ((rule.lands (chain i within)).resolve_right fun jump => slide.not_stalls jump.1)
        exact ⟨j, d, by rw [LP.jumps, if_neg slide.not_stalls, count]; rfl, lt, e, next, still⟩
      · have stalls := ends ▸ e.stalls
        have more : j + 1 < E := Nat.lt_of_le_of_ne lt fun last =>
          (rule.loose (chain i within) (ends ▸ e.last)).not_optimal (by rw [ends, ← next, last]; exact path.ends)
        obtain ⟨d', e', next'⟩ := path.edges (j + 1) more
        have lands := ((rule.lands (chain i within)).resolve_left (·.not_stalls stalls)).2 d'
        rw [ends, ← next] at lands
        exact ⟨j + 1, d', by rw [LP.jumps, if_pos stalls, count], more, e', next', lands e'⟩
  obtain ⟨j, d, count, lt, e, next, over | ends⟩ := stays k k.le_refl
  · obtain ⟨z, slide, -⟩ := over.slides e normal
    exact (slide.loose.not_optimal optimal).elim
  · have : ¬ j + 1 < E := fun more =>
      have ⟨_, e', _⟩ := path.edges (j + 1) more
      e'.not_optimal (next ▸ ends ▸ optimal)
    omega

/-- Above the edge no row is tight, so `cone` falls on it too. -/
theorem Steep.cone_falls {τ : Rat} (e : P.Steep x d) (normal : P.Normalised) (up : 0 < τ) :
    P.ConeMove (x + τ • P.c) x := by
  obtain ⟨u, g, hu, rest⟩ := add_zero_smul (x := x) (d := d) ▸ e.fall normal Rat.le_refl (by decide) up
  have loose (m) : ¬ P.D (x + τ • P.c) m := by
    have := e.first m; simp only [D, dot_add, dot_smul, normal.slope]; clear rest; grind
  have nearest := hu.cone.nearest
  exact ⟨u, g, ⟨fun m => (loose m · |>.elim), fun z _ => nearest.2 z fun m => (loose m · |>.elim)⟩, rest⟩

/-- `cone` makes a move for every edge. -/
theorem SteepPath.moves (path : P.SteepPath X E) (some : 0 < E) (normal : P.Normalised)
    (axis : X 0 = t • P.c) (start : run 0 = s • P.c) (feasible : P.Feasible (run 0))
    (chain : Chain P.ConeMove run k) (optimal : P.Optimal (run k)) : E ≤ k := by
  obtain ⟨d, e, -⟩ := path.edges 0 some
  obtain ⟨τ, up, above⟩ := (axis ▸ e).axis normal (start ▸ feasible)
  rw [← axis, ← start] at above
  refine Nat.le_of_not_lt fun few => ?_
  have stays (i) (within : i ≤ k) : (∃ j, j ≤ i ∧ run i = X j) ∨ P.ConeMove (run i) (X 0) := by
    induction i with
    | zero =>
      by_cases zero : τ = 0
      · exact .inl ⟨0, Nat.le_refl 0, by rw [above, zero, add_zero_smul]⟩
      · exact .inr (above ▸ e.cone_falls normal (Rat.lt_of_le_of_ne up (Ne.symm zero)))
    | succ i ih =>
      obtain ⟨j, le, here⟩ | falls := ih (Nat.le_of_succ_le within)
      · obtain ⟨d, e, next⟩ := path.edges j (by omega)
        exact .inl ⟨j + 1, Nat.succ_le_succ le, next ▸ (here ▸ chain i within).same e.coneMove⟩
      · exact .inl ⟨0, Nat.zero_le _, (chain i within).same falls⟩
  obtain ⟨j, le, here⟩ | ⟨v, _, hv, ne, _⟩ := stays k k.le_refl
  · obtain ⟨d, e, -⟩ := path.edges j (by omega)
    exact e.not_optimal (here ▸ optimal)
  · exact ne ((hv.zero_iff optimal.1).2 optimal)

/-- Short of an optimum, `steepest` has a move: a tilt by half the descent, and a quarter of the longest step. -/
theorem steepest_progress (normal : P.Normalised) (bounded : P.BoundedByZero) (hx : P.Feasible x)
    (not_optimal : ¬ P.Optimal x) : ∃ y, P.SteepestMove x y := by
  obtain ⟨u, hu⟩ := exists_projection P.A (P.D x) (-P.c)
  by_cases zero : u = 0
  case neg =>
    obtain ⟨g, -, least⟩ := bounded.blocked hx (cone_of_ker hu.1) (Projects.descent hu zero)
    exact ⟨_, .inl ⟨u, g, hu, zero, least, rfl⟩⟩
  obtain ⟨p, hp⟩ := P.exists_coneProjects x
  have descent := hp.descent (mt (hp.zero_iff hx).1 not_optimal)
  obtain ⟨ρ, hρ, pos, -⟩ := exists_quotient 4 (b := -(P.c ⬝ p)) (by grind)
  replace pos := pos (by decide)
  have cost : P.c ⬝ (ρ • p + (2 : Rat) • P.c) = -2 := by simp only [dot_add, dot_smul, normal.cost]; grind
  have rates (m) (tight : P.D x m) : 1 ≤ P.A m ⬝ (ρ • p + (2 : Rat) • P.c) := by
    have := Rat.mul_nonneg (Rat.le_of_lt pos) (hp.1 m tight)
    simp only [dot_add, dot_smul, normal.slope]; clear cost; grind
  obtain ⟨h, far, least⟩ := bounded.blocked hx (fun m tight => Rat.le_trans (by decide) (rates m tight))
    (by rw [cost]; decide)
  have quarter : 0 < h / 4 ∧ 2 * (h / 4) < h := by clear least rates cost; grind
  exact ⟨_, .inr ⟨(zero ▸ hu :), p, _, ρ, 2, h, h / 4, hp, pos, by decide, rfl, ⟨rates, by rw [cost]; decide⟩, least,
    quarter.1, quarter.2, rfl⟩⟩

end SlideJump.LP
