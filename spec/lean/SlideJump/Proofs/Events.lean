import SlideJump.Proofs.Eventually
import SlideJump.Proofs.LayeredMoves

/-! # The variant `layered-events` has no endless run

Jumps are finitely many. In an endless run of slides, let `F` be the rows that come to rest for good, with all that
is nearer, and `G` the nearest class beyond them. In the end the slides keep `G` level, so `G` only grows, and
settles. They never keep it still, so they all have one direction. But one line holds finitely many events. -/
namespace SlideJump.LP
variable {M N : Nat} {P : LP M N} {x u : Nat → Vec N} {F : Fin M → Prop} {y z : Vec N} {g : Fin M}

/-- What the proof needs of a slide from `x` to `y` along `u`. -/
structure Step (P : LP M N) (x u y : Vec N) : Prop where
  direction : P.LayeredDirection x u
  blocked : ∃ m, P.A m ⬝ u < 0
  along : ∃ t : Rat, 0 < t ∧ y = x + t • u
  order : ∀ i j, P.slack x i < P.slack x j → P.slack y i ≤ P.slack y j
  ends : (∃ m, P.A m ⬝ u < 0 ∧ P.D y m) ∨ P.Meet x y

theorem EventSlide.step {x : Vec N} : P.EventSlide x y → ∃ u, P.Step x u y := by
  rintro ⟨u, g, t, hu, least, pos, -, rfl, ends, first⟩
  exact ⟨u, hu, least.1.imp fun _ => And.left, ⟨t, pos, rfl⟩, fun _ _ => no_passing pos first,
    ends.imp_left fun (whole : t = g) => whole ▸ least.enters⟩

/-- The gap between two rows changes as their rates differ. -/
theorem Step.gap {x u : Vec N} (step : P.Step x u y) (i j : Fin M) :
    (P.A i ⬝ u ≤ P.A j ⬝ u ↔ P.slack x j - P.slack x i ≤ P.slack y j - P.slack y i) := by
  obtain ⟨t, pos, rfl⟩ := step.along
  rw [slack_step, slack_step, ← Rat.not_lt, ← Rat.mul_lt_mul_left pos]
  grind

theorem cost_lt (falls : ∀ n, P.c ⬝ x (n + 1) < P.c ⬝ x n) {i j : Nat} (lt : i < j) : P.c ⬝ x j < P.c ⬝ x i :=
  stays_true (p := (P.c ⬝ x · < P.c ⬝ x i)) (fun n _ => Std.lt_trans (falls n)) (falls i) lt

/-- The slides from `x 0` on never end. -/
abbrev Endless (P : LP M N) (x u : Nat → Vec N) : Prop := ∀ n, P.Step (x n) (u n) (x (n + 1))

/-- On one line a pair of rows becomes level at most once, and a blocking row ends it. -/
theorem Endless.turns (run : P.Endless x u) (d : Vec N) : ¬ Eventually (u · = d) := fun straight => by
  let past (i j : Fin M) (n : Nat) := P.A i ⬝ d ≤ P.A j ⬝ d ∧ P.slack (x n) i ≤ P.slack (x n) j
  have settled (i j) := settles (p := past i j) <| straight.mono fun n same h =>
    ⟨h.1, by have := ((run n).gap i j).1 (same ▸ h.1); have := h.2; grind⟩
  obtain ⟨n, later⟩ := straight.and (eventually_all fun i => eventually_all (settled i))
  obtain ⟨now, before⟩ := later n n.le_refl
  obtain ⟨next, after⟩ := later (n + 1) n.le_succ
  rcases (run n).ends with ⟨m, blocks, tight⟩ | ⟨i, j, apart, level⟩
  · exact Rat.not_lt.2 ((run (n + 1)).direction.2 m tight) (next ▸ now ▸ blocks)
  have stays (i j) (nearer : P.slack (x n) j < P.slack (x n) i) : P.slack (x (n + 1)) i ≠ P.slack (x (n + 1)) j :=
    fun level => Rat.not_lt.2 (((before i j).trans (after i j).symm).2
      ⟨now ▸ ((run n).gap i j).2 (by grind), level ▸ Rat.le_refl⟩).2 nearer
  rcases Std.lt_trichotomy (P.slack (x n) i) (P.slack (x n) j) with lt | eq | gt
  · exact stays j i lt level.symm
  · exact apart eq
  · exact stays i j gt level

/-- `G`: the nearest class among the rows outside `F`. -/
def Next (P : LP M N) (F : Fin M → Prop) (y : Vec N) (g : Fin M) : Prop :=
  ¬ F g ∧ ∀ m, ¬ F m → P.slack y g ≤ P.slack y m

/-- The rows of `F` are nearer than all others. -/
abbrev Nearest (P : LP M N) (F : Fin M → Prop) (y : Vec N) : Prop :=
  ∀ i j, F i → ¬ F j → P.slack y i < P.slack y j

theorem Next.classes (next : P.Next F y g) (nearest : P.Nearest F y) (m : Fin M) :
    (P.slack y m < P.slack y g ↔ F m) ∧ (P.slack y m = P.slack y g ↔ P.Next F y m) := by
  refine ⟨⟨fun lt => Classical.not_not.1 fun out => Rat.not_lt.2 (next.2 m out) lt, (nearest m g · next.1)⟩,
    fun eq => ⟨fun mem => Rat.ne_of_lt (nearest m g mem next.1) eq, eq ▸ next.2⟩,
    fun h => Rat.le_antisymm (h.2 g next.1) (next.2 m h.1)⟩

/-- The kernel of φ for the class `G` after `F`. -/
def Level (P : LP M N) (F G : Fin M → Prop) (z : Vec N) : Prop :=
  Ker P.A F z ∧ ∀ i j, G i → G j → P.A i ⬝ z = P.A j ⬝ z

theorem Next.link (next : P.Next F y g) (nearest : P.Nearest F y) :
    P.Link y (P.slack y g) z ↔ P.Level F (P.Next F y) z := by
  simp only [Link, Level, Ker, next.classes nearest]

theorem Next.still (next : P.Next F y g) (nearest : P.Nearest F y) :
    Ker P.A (P.slack y · ≤ P.slack y g) z ↔ Ker P.A (fun m => F m ∨ P.Next F y m) z := by
  simp only [Rat.le_iff_lt_or_eq, next.classes nearest]

/-- Two slides that do not keep the same `G` level would start at the same cost. -/
theorem Endless.level (run : P.Endless x u) (outside : ∃ m, ¬ F m) {k : Nat}
    (rests : ∀ n, k ≤ n → P.Nearest F (x n) ∧ Ker P.A F (u n)) :
    Eventually fun n => P.Level F (P.Next F (x n)) (u n) := by
  have falls (n) : P.c ⬝ x (n + 1) < P.c ⬝ x n :=
    have ⟨_, pos, next⟩ := (run n).along
    next ▸ cost_falls pos (run n).direction.deepest.descent
  have rarely := eventually_not (p := fun n => k ≤ n ∧ ¬ P.Level F (P.Next F (x n)) (u n)) (fun n => P.Next F (x n))
    fun i j lt ⟨late, uneven⟩ _ same => uneven <| by
      obtain ⟨g, next⟩ : ∃ g, P.Next F (x i) g := exists_least _ outside
      have link {z} := next.link (z := z) (rests i late).1
      refine link.1 ((run i).direction.deepest.mem (z := x j - x i)
        (link.2 ⟨fun m mem => ?_, fun a b ha hb => ?_⟩) ?_)
      · refine stays_true (p := fun n => P.A m ⬝ (x n - x i) = 0) (k := i) (fun n _ h => ?_)
          (by rw [dot_sub, Rat.sub_self]) (Nat.le_of_lt lt)
        obtain ⟨t, -, next⟩ := (run n).along
        simpa [next, (rests n (by omega)).2 m mem, Rat.add_zero] using h
      · have level {y} (ha : P.Next F y a) (hb : P.Next F y b) := Rat.le_antisymm (ha.2 b hb.1) (hb.2 a ha.1)
        have before := level ha hb
        have after := level ((same a).1 ha) ((same b).1 hb)
        simp only [slack] at before after
        rw [dot_sub, dot_sub]; grind only
      · rw [dot_sub]; have := cost_lt falls lt; grind only
  exact (rarely.and ⟨k, fun _ => id⟩).mono fun _ h => Classical.not_not.1 fun uneven => h.1 ⟨h.2, uneven⟩

/-- The slide keeps still this row, and all that are as near. -/
abbrev Rests (P : LP M N) (y z : Vec N) (m : Fin M) : Prop := Ker P.A (P.slack y · ≤ P.slack y m) z

theorem Endless.rests (run : P.Endless x u) (frozen : ∀ m, F m ↔ Eventually fun n => P.Rests (x n) (u n) m) :
    Eventually fun n => P.Nearest F (x n) ∧ Ker P.A F (u n) := by
  obtain ⟨k, known⟩ := eventually_all fun m => eventually_imp fun n => P.Rests (x n) (u n) m
  have rests {n m} (late : k ≤ n) (mem : F m) := known n late m ((frozen m).1 mem)
  refine ⟨k, fun n late => ⟨fun i j mem out => Rat.not_le.1 fun near => out ?_,
    fun m mem => rests late mem m Rat.le_refl⟩⟩
  refine (frozen j).2 ⟨n, fun l later m le => rests (by omega) mem m (Rat.le_trans le ?_)⟩
  refine stays_true (p := fun l => P.slack (x l) j ≤ P.slack (x l) i) (fun l _ near => ?_) near later
  obtain ⟨t, -, next⟩ := (run l).along
  have still := rests (n := l) (by omega) mem
  simpa [next, slack_step, still j near, still i Rat.le_refl, Rat.add_zero] using near

theorem not_endless : ¬ P.Endless x u := fun run => by
  let F (m : Fin M) := Eventually fun n => P.Rests (x n) (u n) m
  let G (m : Fin M) := Eventually fun n => P.Next F (x n) m
  obtain ⟨k, rests⟩ := run.rests (F := F) fun _ => .rfl
  have outside : ∃ m, ¬ F m :=
    (run k).blocked.imp fun m blocks mem => Rat.ne_of_lt blocks ((rests k k.le_refl).2 m mem)
  have level := run.level outside rests
  -- `G` only grows, since its rows stay level and no other row passes them.
  have settled (g) := settles (p := fun n => P.Next F (x n) g) <| level.mono fun n level next => by
    refine ⟨next.1, fun m out => (Rat.le_iff_lt_or_eq.1 (next.2 m out)).elim ((run n).order g m) fun eq => ?_⟩
    obtain ⟨t, -, step⟩ := (run n).along
    rw [step, slack_step, slack_step, eq, level.2 g m next ⟨out, eq ▸ next.2⟩]
    exact Rat.le_refl
  obtain ⟨l, late⟩ := (level.and (eventually_all settled)).and ⟨k, rests⟩
  have fixed {n} (le : l ≤ n) : P.Next F (x n) = G := funext fun m => propext ((late n le).1.2 m)
  obtain ⟨g, mem⟩ : ∃ g, G g := fixed l.le_refl ▸ exists_least (P.slack (x l)) outside
  have next {n} (le : l ≤ n) : P.Next F (x n) g := fixed le ▸ mem
  have still {n z} (le : l ≤ n) := (next le).still (z := z) (late n le).2.1
  -- `G` does not come to rest, so its ψ leaves no descent.
  have flat (z) (ker : Ker P.A (fun m => F m ∨ G m) z) : P.c ⬝ z = 0 := Classical.byContradiction fun slope =>
    (next l.le_refl).1 ⟨l, fun n le => ((run n).direction.deepest.still _).resolve_right fun flat =>
      slope (flat z ((still le).2 (fixed le ▸ ker)))⟩
  have projects {n} (le : l ≤ n) : IsProjection (P.Level F G) (-P.c) (u n) := by
    have deepest := (run n).direction.deepest
    obtain ⟨t, p⟩ := deepest.projects
    refine ⟨fixed le ▸ (late n le).1.1, fun z hz => p.2 z ?_⟩
    refine (((next le).link (late n le).2.1).2 (fixed le ▸ hz)).mono (Rat.not_lt.1 fun deeper => ?_)
    exact Rat.ne_of_lt deepest.descent <| flat _ <| fixed le ▸ (still le).1 fun m near =>
      p.1.1 m (Std.lt_of_le_of_lt near deeper)
  exact run.turns (u l) ⟨l, fun n le => (projects l.le_refl).unique (projects le)⟩

theorem events_end (start : P.Feasible (x 0)) : ¬ ∀ n, P.EventMove (x n) (x (n + 1)) := fun run => by
  have feasible (n : Nat) :=
    stays_true (p := (P.Feasible <| x ·)) (fun n _ h => ((run n).improves h).1) start n.zero_le
  obtain ⟨k, slides⟩ := eventually_not (p := (P.Stalls <| x ·)) (fun n => P.D (x n)) fun _ _ lt stalls _ same =>
    Rat.ne_of_lt (cost_lt (fun n => ((run n).improves (feasible n)).2) lt) (stalls.cost_eq fun m => (same m).1)
  obtain ⟨u, steps⟩ := Classical.axiomOfChoice fun n => EventSlide.step <|
    (run (k + n)).resolve_right fun jump => slides _ (k.le_add_right n) (jump.jump (feasible _)).1
  exact not_endless (x := fun n => x (k + n)) steps

end SlideJump.LP
