using OrleansSched.Search.Core;
using OrleansSched.Search.Kernels;

namespace OrleansSched.Search.Auto;

/// <summary>
/// Ruiz and Stützle's move for any shop and aim: take some jobs out, put each back at its cheapest place, and polish by
/// reinsertion.
/// </summary>
internal sealed class IteratedGreedy(Workbench bench, Placer placer) : IGeneralMoves
{
    private const int MostRemoved = 8;

    /// <summary>The reinsertions of a Polish, which only some moves get.</summary>
    private const int Polish = 20;

    private const double PolishShare = 0.15;

    private readonly Draft before = new(placer.Draft.Kernel);

    public int Scans => MostRemoved * Math.Min(4, bench.Shop.LineCount);

    public double ClimbShare => 0.35;

    public double Propose(double temperature, Effort effort)
    {
        var (draft, rng, jobs) = (placer.Draft, bench.Rng, placer.Choices.Movable(placer.Draft));
        before.CopyFrom(draft);
        Span<int> removed = stackalloc int[Math.Min(jobs.Length, rng.Between(2, MostRemoved))];
        for (var i = 0; i < removed.Length;)
        {
            var job = jobs[rng.Next(jobs.Length)];
            if (draft.LineOf(job) is not Draft.Unplaced and var line)
            {
                // Its successors go with it half of the time, which opens room in one place.
                var position = draft.PositionOf(job);
                do
                {
                    placer.Lift(removed[i++] = draft.Line(line)[position]);
                }
                while (i < removed.Length && position < draft.Line(line).Length && rng.Chance(0.5));
            }
        }

        rng.Shuffle(removed);
        for (int i = 0, pinned = 0; bench.Shop.HasPinnedStarts && i < removed.Length; i++)
        {
            // Pinned jobs go back first, before others fill their time.
            if (Weave.FirstPin(bench.Shop, removed[i]) >= 0)
            {
                (removed[pinned], removed[i]) = (removed[i], removed[pinned]);
                pinned++;
            }
        }

        foreach (var job in removed)
        {
            if (bench.Shop.IsFlow && bench.Shop.HasSpeedChoice && rng.Chance(0.3))
            {
                // In a flow shop the placer keeps a job's speeds, whose combinations are too many to try.
                var stage = rng.Next(bench.Shop.StageCount);
                draft.Levels[(job * bench.Shop.StageCount) + stage] = rng.Next(bench.Shop.Machines[stage].LevelCount);
            }

            placer.PlaceBest(job, effort);
        }

        for (int i = 0, count = rng.Chance(PolishShare) ? Polish : 0; i < count; i++)
        {
            var job = i < removed.Length - 1 ? removed[i] : jobs[rng.Next(jobs.Length)];
            placer.Lift(job);
            placer.PlaceBest(job, effort);
        }

        return placer.Cost;
    }

    public void Accept()
    {
    }

    /// <summary>What is worse for this aim may still be new to the front.</summary>
    public void Reject()
    {
        placer.Draft.OfferTo(bench);
        placer.Draft.CopyFrom(before);
    }
}
