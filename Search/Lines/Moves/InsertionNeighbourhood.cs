using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Lines;

/// <summary>Every insertion of some random jobs, each on one line and perhaps at another speed.</summary>
internal sealed class InsertionNeighbourhood(SearchContext context) : INeighbourhood
{
    /// <summary>Enough to spread the cost of loading a member, and few enough to visit many members.</summary>
    private const int JobsPerVisit = 8;

    private readonly WorkingSchedule working = new(LineKernel.For(new Criteria(context.Problem)));
    private readonly MachineChoices choices = MachineChoices.Of(context.Problem);

    public void Explore(Solution? member, EpochBudget budget)
    {
        var rng = context.Rng;
        var shop = context.LineShop;
        working.Load(member?.Schedule ?? Dispatching.BestKnown(context));
        Span<long> origin = stackalloc long[working.Totals.Length];
        working.Totals.CopyTo(origin);
        for (var visit = 0; visit < JobsPerVisit; visit++)
        {
            Span<int> job = [working.DrawJob(rng)];
            var from = working.LineOf(job[0]);
            var position = working.PositionOf(job[0]);
            var to = choices.Draw(job[0], rng);
            var stage = rng.Next(shop.StageCount);
            ref var level = ref working.Levels[(job[0] * shop.StageCount) + stage];
            var before = level;
            level = from != to || rng.Chance(0.5) ? rng.Next(shop.Machines[to + stage].LevelCount) : level;
            working.Remove(from, position, job);
            EvaluateIfShared(from);
            var home = position / (double)(working.Line(from).Length + 1);
            Scan(to, job, Window.Around(home, working.FirstOpen(to, job[0]), working.Line(to).Length + 1), origin, budget);
            level = before;
            working.Insert(from, position, job);
            EvaluateIfShared(from);
        }
    }

    /// <summary>A line's own values do not enter the prices of insertions into it, so a lone line needs none.</summary>
    private void EvaluateIfShared(int line)
    {
        if (context.LineShop.LineCount > 1)
        {
            working.Evaluate(line);
        }
    }

    private void Scan(int line, Span<int> job, (int First, int Count) window, ReadOnlySpan<long> origin, EpochBudget budget)
    {
        working.Kernel.PriceInsertions(line, working.Line(line), job, working.Levels, window.First, window.Count);
        budget.Spend(window.Count);
        Span<long> values = stackalloc long[origin.Length];
        for (var i = 0; i < window.Count; i++)
        {
            working.TotalsWithPrice(line, i, values);
            if (!Goal.WeaklyDominates(origin, values))
            {
                working.OfferWith(line, window.First + i, job, values, context);
            }
        }
    }
}
