using OrleansSched.Search.Core;

namespace OrleansSched.Search.Lines;

/// <summary>Swaps two jobs that stand about equally far along their lines, which may be the same.</summary>
internal sealed class Exchange(SearchContext context, InsertionEvaluator inserter) : InPlaceMove(context, inserter)
{
    /// <summary>Most partners are within this many positions, because a far swap seldom pays. A share may be anywhere.</summary>
    private const int Near = 24;
    private const double FarShare = 0.3;

    private int a;
    private int b;
    private bool tradesLevels;

    protected override (int, int)? Draw(int job)
    {
        var first = Working.LineOf(job);
        var second = Choices.Draw(job, Rng);
        var others = Working.Line(second);
        var centre = (int)((long)Working.PositionOf(job) * others.Length / Working.Line(first).Length);
        var spread = 1 + (int)(Rng.NextDouble() * (Rng.Chance(FarShare) ? others.Length : Math.Min(others.Length, Near)));
        var place = centre + Rng.Between(-spread, spread);
        if (place < Working.FirstOpen(second, job) || place >= others.Length)
        {
            return null;
        }

        // Between machines, each job takes over the other's speed level, which that machine is sure to have.
        a = job;
        b = others[place];
        tradesLevels = Shop.HasSpeedChoice && (first != second || (!Shop.IsFlow && Rng.Chance(0.5)));
        return a != b && Shop.Machines[first].CanRun(b) ? (first, second) : null;
    }

    protected override void Toggle()
    {
        Working.Swap(a, b);
        if (tradesLevels)
        {
            (Working.Levels[a], Working.Levels[b]) = (Working.Levels[b], Working.Levels[a]);
        }
    }
}
