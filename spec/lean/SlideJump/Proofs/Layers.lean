import SlideJump.Model.Layered
import SlideJump.Proofs.Moves

/-! # The chain of section 3.3.3, without an order of the rows

The kernels along the chain are the spaces `Link x t` for all rational `t`: a φ where `t` is the slack of a class,
and a ψ where it lies between two. -/
namespace SlideJump
variable {M N : Nat} {w u z : Vec N}

theorem last_nonzero_or_none (w : Vec N) (chain : List (List (Vec N))) :
    (∃ u, IsLastNonzero chain w u) ∨ ∀ link ∈ chain, IsProjection (Kernel link) w 0 := by
  induction chain with
  | nil => exact .inr nofun
  | cons link later ih =>
    rcases ih with ⟨u, earlier, _, _, split, rest⟩ | none
    · exact .inl ⟨u, link :: earlier, _, _, congrArg _ split, rest⟩
    obtain ⟨u, hu⟩ := exists_projection_list link w
    by_cases zero : u = 0
    · exact .inr (List.forall_mem_cons.2 ⟨zero ▸ hu, none⟩)
    · exact .inl ⟨u, [], link, later, rfl, hu, zero, none⟩

/-- Each matrix of the chain holds the rows of those before it. -/
theorem links_nested (A : Mat M N) (L : List (Layer M)) (above : List (Vec N)) :
    (∀ link ∈ links A above L, above ⊆ link) ∧ (links A above L).Pairwise (· ⊆ ·) := by
  induction L generalizing above with
  | nil => simp [links]
  | cons l L ih =>
    obtain ⟨within, nested⟩ := ih (above ++ l.2.map (fun m => A m - A l.1) ++ [A l.1])
    simp only [List.append_subset] at within
    simp only [links, List.pairwise_cons, List.forall_mem_cons, List.append_subset]
    exact ⟨⟨.refl _, by simp, fun _ h => (within _ h).1.1⟩, ⟨by simp, fun _ h => (within _ h).1.1⟩,
      fun _ h => (within _ h).1, nested⟩

namespace LP
variable {P : LP M N} {x u' : Vec N} {t t' : Rat} {L : List (Layer M)}

/-- `z` keeps still the rows of slack below `t`, and keeps level those of slack `t`. -/
def Link (P : LP M N) (x : Vec N) (t : Rat) (z : Vec N) : Prop :=
  (∀ m, P.slack x m < t → P.A m ⬝ z = 0) ∧
    ∀ i j, P.slack x i = t → P.slack x j = t → P.A i ⬝ z = P.A j ⬝ z

theorem Link.mono (link : P.Link x t z) (le : t' ≤ t) : P.Link x t' z :=
  ⟨fun m _ => link.1 m (by grind), fun i j _ _ => by
    have := link.1 i; have := link.1 j; have := link.2 i j; grind⟩

/-- Each ψ is a link too. -/
theorem exists_link_after (P : LP M N) (x : Vec N) (s : Rat) :
    ∃ t, ∀ z, P.Link x t z ↔ Ker P.A (P.slack x · ≤ s) z := by
  obtain ⟨ε, pos, -, gap⟩ := exists_below (p := (s < P.slack x ·)) (f := (P.slack x · - s)) (by grind)
    (a := 1) (by decide)
  refine ⟨s + ε / 2, fun z => ⟨fun link m _ => link.1 m (by grind), fun ker => ⟨fun m _ => ?_, fun m _ _ => ?_⟩⟩⟩
  · exact ker m (by have := gap m; grind)
  · have := gap m; grind

theorem exists_layers (P : LP M N) (x : Vec N) : ∃ L, P.Layers x L := by
  suffices ∀ n, ∀ rows : List (Fin M), rows.length < n → ∃ L : List (Layer M), (∀ l ∈ L, l.1 ∈ rows) ∧
      (∀ m ∈ rows, ∃ l ∈ L, m ∈ l.1 :: l.2) ∧ (∀ l ∈ L, ∀ m ∈ l.2, P.slack x m = P.slack x l.1) ∧
      L.Pairwise fun l l' => P.slack x l.1 < P.slack x l'.1 from
    have ⟨L, _, all, level, sorted⟩ := this _ (List.finRange M) (Nat.lt_succ_self _)
    ⟨L, fun m => all m (List.mem_finRange m), level, sorted⟩
  intro n
  induction n with
  | zero => nofun
  | succ n ih =>
    intro rows short
    by_cases some : ∃ m, m ∈ rows
    case neg => exact ⟨[], nofun, fun m mem => absurd ⟨m, mem⟩ some, nofun, .nil⟩
    obtain ⟨k, mem, least⟩ := exists_least (P.slack x) some
    obtain ⟨L, firsts, all, level, sorted⟩ := ih (rows.filter (P.slack x k < P.slack x ·)) <| by
      have := List.length_filter_lt_length_iff_exists (p := (P.slack x k < P.slack x ·)).2
        ⟨k, mem, by simp [Rat.lt_irrefl]⟩
      omega
    simp only [List.mem_filter, decide_eq_true_eq] at firsts all
    refine ⟨(k, rows.filter fun m => m ≠ k ∧ P.slack x m = P.slack x k) :: L,
      List.forall_mem_cons.2 ⟨mem, fun l h => (firsts l h).1⟩, fun m hm => ?_,
      List.forall_mem_cons.2 ⟨by simp, level⟩, .cons (fun l h => (firsts l h).2) sorted⟩
    by_cases far : P.slack x k < P.slack x m
    · exact (all m ⟨hm, far⟩).imp fun _ h => ⟨.tail _ h.1, h.2⟩
    · exact ⟨_, .head _, by have := least m hm; grind⟩

/-- The induction along the classes. `above` holds those of slack up to `s`, and `L` the others. -/
theorem links_from {s : Rat} {above : List (Vec N)} (near : ∀ z, Kernel above z ↔ Ker P.A (P.slack x · ≤ s) z)
    (all : ∀ m, s < P.slack x m → ∃ l ∈ L, m ∈ l.1 :: l.2) (far : ∀ l ∈ L, s < P.slack x l.1)
    (level : ∀ l ∈ L, ∀ m ∈ l.2, P.slack x m = P.slack x l.1)
    (sorted : L.Pairwise fun l l' => P.slack x l.1 < P.slack x l'.1) :
    (∀ link ∈ links P.A above L, ∃ t, ∀ z, Kernel link z ↔ P.Link x t z) ∧
    ∀ t, s < t → ∃ link ∈ links P.A above L, ∀ z, Kernel link z ↔ P.Link x t z := by
  have first {s above} (near : ∀ z, Kernel above z ↔ Ker P.A (P.slack x · ≤ s) z) :
      ∃ t, ∀ z, Kernel above z ↔ P.Link x t z :=
    (P.exists_link_after x s).imp fun _ same z => (near z).trans (same z).symm
  have gap {s t} (lt : s < t) (empty : ∀ m, s < P.slack x m → t < P.slack x m) (z) :
      Ker P.A (P.slack x · ≤ s) z ↔ P.Link x t z :=
    ⟨fun ker => ⟨fun m _ => ker m (by have := empty m; grind), fun m _ _ => by have := empty m; grind⟩,
      fun link m _ => link.1 m (by grind)⟩
  induction L generalizing s above with
  | nil =>
    exact ⟨List.forall_mem_singleton.2 (first near), fun t lt =>
      ⟨above, .head _, fun z => (near z).trans (gap lt (fun m h => nomatch all m h) z)⟩⟩
  | cons l L ih =>
    obtain ⟨k, others⟩ := l
    simp only [List.forall_mem_cons, List.pairwise_cons] at far level sorted
    have place (m) (h : s < P.slack x m) :
        m ∈ k :: others ∧ P.slack x m = P.slack x k ∨ P.slack x k < P.slack x m ∧ ∃ l ∈ L, m ∈ l.1 :: l.2 := by
      obtain ⟨l, hl, mem⟩ := all m h
      rcases List.mem_cons.1 hl with rfl | hl
      · exact .inl ⟨mem, (List.mem_cons.1 mem).elim (congrArg _) (level.1 m)⟩
      · exact .inr ⟨((List.mem_cons.1 mem).elim (congrArg _) (level.2 l hl m)) ▸ sorted.1 l hl, l, hl, mem⟩
    have nearest (m) (h : s < P.slack x m) : P.slack x k ≤ P.slack x m :=
      (place m h).elim (fun h => h.2 ▸ Rat.le_refl) fun h => Rat.le_of_lt h.1
    have φ (z) : Kernel (above ++ others.map fun m => P.A m - P.A k) z ↔ P.Link x (P.slack x k) z := by
      rw [Kernel, List.forall_mem_append, List.forall_mem_map, ← Kernel, near]
      refine ⟨fun ⟨still, even⟩ => ?_,
        fun link => ⟨fun m le => link.1 m (Std.lt_of_le_of_lt le far.1), fun m mem => ?_⟩⟩
      · have same (m) (h : P.slack x m = P.slack x k) : P.A m ⬝ z = P.A k ⬝ z := by
          have mem := ((place m (h ▸ far.1)).resolve_right fun lt => Rat.lt_irrefl (h ▸ lt.1)).1
          rcases List.mem_cons.1 mem with rfl | mem
          · rfl
          · have := even m mem; rw [sub_dot] at this; exact Lean.Grind.AddCommGroup.sub_eq_zero_iff.1 this
        exact ⟨fun m lt => still m (Rat.not_lt.1 fun h => Rat.not_lt.2 (nearest m h) lt),
          fun i j hi hj => (same i hi).trans (same j hj).symm⟩
      · rw [sub_dot, link.2 m k (level.1 m mem) rfl, Rat.sub_self]
    have ψ (z) : Kernel (above ++ others.map (fun m => P.A m - P.A k) ++ [P.A k]) z ↔
        Ker P.A (P.slack x · ≤ P.slack x k) z := by
      rw [Kernel, List.forall_mem_append, ← Kernel, φ, List.forall_mem_singleton]
      exact ⟨fun ⟨link, zero⟩ m le => (Rat.le_iff_lt_or_eq.1 le).elim (link.1 m) (zero ▸ link.2 m k · rfl),
        fun ker => ⟨⟨fun m lt => ker m (Rat.le_of_lt lt), fun i j hi hj =>
          (ker i (hi ▸ Rat.le_refl)).trans (ker j (hj ▸ Rat.le_refl)).symm⟩, ker k Rat.le_refl⟩⟩
    obtain ⟨sound, complete⟩ := ih ψ
      (fun m lt => ((place m (Std.lt_trans far.1 lt)).resolve_left fun h => Rat.lt_irrefl (h.2 ▸ lt)).2)
      sorted.1 level.2 sorted.2
    refine ⟨List.forall_mem_cons.2 ⟨first near, List.forall_mem_cons.2 ⟨⟨_, φ⟩, sound⟩⟩, fun t lt => ?_⟩
    rcases Std.lt_trichotomy t (P.slack x k) with before | rfl | after
    · exact ⟨above, .head _, fun z =>
        (near z).trans (gap lt (fun m h => Std.lt_of_lt_of_le before (nearest m h)) z)⟩
    · exact ⟨_, .tail _ (.head _), φ⟩
    · exact (complete t after).imp fun _ h => ⟨.tail _ (.tail _ h.1), h.2⟩

/-- Whatever the order within the classes, the chain has the same kernels. -/
theorem Layers.kernels (layers : P.Layers x L) :
    (∀ link ∈ links P.A [] L, ∃ t, Kernel link = P.Link x t) ∧
    ∀ t, ∃ link ∈ links P.A [] L, Kernel link = P.Link x t := by
  have start (t : Rat) : ∃ s, s < t ∧ ∀ m, s < P.slack x m := by
    by_cases some : ∃ _ : Fin M, True
    · obtain ⟨k, -, least⟩ := exists_least (P.slack x) some
      exact ⟨min t (P.slack x k) - 1, by grind, fun m => by have := least m trivial; grind⟩
    · exact ⟨t - 1, by grind, fun m => absurd ⟨m, trivial⟩ some⟩
  have both {s} (below : ∀ m, s < P.slack x m) := links_from (above := []) (s := s)
    (fun _ => ⟨fun _ m le => absurd (below m) (Rat.not_lt.2 le), nofun⟩) (fun m _ => layers.all m)
    (fun l _ => below l.1) layers.level layers.sorted
  simp only [funext_iff, eq_iff_iff]
  exact ⟨have ⟨_, _, below⟩ := start 0; (both below).1,
    fun t => have ⟨_, lt, below⟩ := start t; (both below).2 t lt⟩

/-- All that the proofs use of the last nonzero projection: every link holds it, or leaves no descent. -/
structure Deepest (P : LP M N) (x u : Vec N) : Prop where
  nonzero : u ≠ 0
  projects : ∃ t, IsProjection (P.Link x t) (-P.c) u
  keeps : ∀ t, P.Link x t u ∨ ∀ z, P.Link x t z → P.c ⬝ z = 0

theorem Layers.deepest (layers : P.Layers x L) (last : IsLastNonzero (links P.A [] L) (-P.c) u) :
    P.Deepest x u := by
  obtain ⟨earlier, link, later, split, hu, ne, zeros⟩ := last
  obtain ⟨sound, complete⟩ := layers.kernels
  have nested := (links_nested P.A L []).2
  rw [split] at sound complete nested
  obtain ⟨t, kernel⟩ := sound link (by simp)
  refine ⟨ne, ⟨t, kernel ▸ hu⟩, fun t => ?_⟩
  obtain ⟨other, mem, same⟩ := complete t
  rw [← same]
  rcases List.mem_append.1 mem with before | after
  · exact .inl fun a ha => hu.1 a ((List.pairwise_append.1 nested).2.2 _ before link (.head _) ha)
  rcases List.mem_cons.1 after with rfl | after
  · exact .inl hu.1
  · exact .inr fun z hz => by have := (zeros _ after).2 z hz; simp at this; grind

theorem Layers.exists_last (layers : P.Layers x L) (ne : P.c ≠ 0) : ∃ u, IsLastNonzero (links P.A [] L) (-P.c) u :=
  (last_nonzero_or_none ..).resolve_right fun zeros => by
    have := (zeros [] (by cases L <;> exact .head _)).2 P.c nofun
    have := dot_self_pos ne
    grind

theorem Deepest.descent (hu : P.Deepest x u) : P.c ⬝ u < 0 := by
  obtain ⟨_, p⟩ := hu.projects
  have := p.2 u p.1; have := dot_self_pos hu.nonzero; grind

/-- A link that leaves some descent holds `u`. -/
theorem Deepest.mem (hu : P.Deepest x u) (link : P.Link x t z) (descent : P.c ⬝ z < 0) : P.Link x t u :=
  (hu.keeps t).resolve_right fun flat => Rat.ne_of_lt descent (flat z link)

theorem Deepest.unique (hu : P.Deepest x u) (hu' : P.Deepest x u') : u = u' := by
  obtain ⟨_, p⟩ := hu.projects
  obtain ⟨_, p'⟩ := hu'.projects
  refine Classical.byContradiction fun ne => ?_
  have := dist_pos ne; have := dot_comm u u'
  have := p.2 u p.1; have := p.2 u' (hu'.mem p.1 hu.descent)
  have := p'.2 u' p'.1; have := p'.2 u (hu.mem p'.1 hu'.descent)
  simp only [sub_dot] at *
  grind

end LP
end SlideJump
