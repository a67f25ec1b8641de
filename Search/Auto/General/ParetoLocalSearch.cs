using OrleansSched.Search.Core;
using OrleansSched.Search.Kernels;

namespace OrleansSched.Search.Auto;

/// <summary>
/// Fills the front: takes one of its schedules, prices every insertion of some of its jobs, and keeps every neighbour that
/// nothing dominates. Paquete's method, in random order so that it can be stopped at any time.
/// </summary>
internal sealed class ParetoLocalSearch(Workbench bench) : Strategy
{
    private const int JobsPerVisit = 8;

    private readonly Draft draft = new(LineKernel.For(new Criteria(bench.Problem)));
    private readonly MachineChoices choices = MachineChoices.Of(bench.Problem);

    public override void Step(Effort effort)
    {
        var (rng, shop) = (bench.Rng, bench.Shop);
        draft.Load(bench.Front.Solutions.Count > 0 ? rng.Pick(bench.Front.Solutions).Schedule : Dispatching.BestKnown(bench));
        Span<long> origin = stackalloc long[draft.Totals.Length];
        draft.Totals.CopyTo(origin);
        for (var visit = 0; visit < JobsPerVisit; visit++)
        {
            Span<int> job = [choices.DrawJob(draft, rng)];
            var (from, position, to) = (draft.LineOf(job[0]), draft.PositionOf(job[0]), choices.Draw(job[0], rng));
            var stage = rng.Next(shop.StageCount);
            ref var level = ref draft.Levels[(job[0] * shop.StageCount) + stage];
            var before = level;
            level = from != to || rng.Chance(0.5) ? rng.Next(shop.Machines[to + stage].LevelCount) : level;
            draft.Remove(from, position, job);
            MeasureIfShared(from);
            var home = position / (draft.Line(from).Length + 1.0);
            Scan(to, job, Window.Around(home, choices.FirstOpen(draft, to, job[0]), draft.Line(to).Length + 1), origin, effort);
            level = before;
            draft.Insert(from, position, job);
            MeasureIfShared(from);
        }
    }

    public override void Persist(Tape tape)
    {
    }

    /// <summary>A line's own values do not enter the prices of insertions into it, so a lone line needs none.</summary>
    private void MeasureIfShared(int line)
    {
        if (bench.Shop.LineCount > 1)
        {
            draft.Measure(line);
        }
    }

    private void Scan(int line, Span<int> job, (int First, int Count) window, ReadOnlySpan<long> origin, Effort effort)
    {
        draft.Kernel.PriceInsertions(line, draft.Line(line), job, draft.Levels, window.First, window.Count);
        effort.Spend(window.Count);
        Span<long> values = stackalloc long[origin.Length];
        for (var i = 0; i < window.Count; i++)
        {
            draft.TotalsWithPrice(line, i, values);
            if (!Goal.WeaklyDominates(origin, values))
            {
                draft.OfferWith(line, window.First + i, job, values, bench);
            }
        }
    }
}
