using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrleansSched.Search.Core;

namespace OrleansSched.Search.Lines;

/// <summary>
/// Takes a short run out of a machine, and perhaps another out of a machine where its jobs would be quick, and puts each job
/// back at its cheapest place. After Christiaens and Vanden Berghe's string removals for vehicle routing.
/// </summary>
internal sealed class RuinAndRecreate(LoadBalance balance, MachineChoices choices, Rng rng)
{
    /// <summary>Few jobs leave in one move: a larger ruin costs more scans, and is seldom accepted.</summary>
    private const int MostRuns = 2, LongestRun = 2;

    /// <summary>The mean of the exponential rank of the next machine to ruin: mostly one of a job's two quickest.</summary>
    private const double MeanRank = 1.2;

    /// <summary>The chance of overlooking a machine, which lets a job go to its second-best place.</summary>
    private const double Blink = 0.12;

    private readonly List<int> removed = [];

    /// <summary>
    /// Makes the move. A machine is not tried if it would have to save more than <paramref name="saving"/> in setups.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Make(double saving, EpochBudget budget)
    {
        removed.Clear();
        var runs = rng.Between(1, MostRuns);
        var m = balance.DrawMachine(rng);
        for (var run = 0; run < runs; run++)
        {
            if (balance[m].Count > 0)
            {
                var machine = balance.Touch(m);
                var length = rng.Between(1, Math.Min(LongestRun, machine.Count));
                var position = rng.Next(machine.Count - length + 1);
                removed.AddRange(machine.Jobs.Slice(position, length));
                machine.Remove(position, length);
            }

            var near = choices.Of(removed[rng.Next(removed.Count)]);
            m = near[Math.Min(near.Length - 1, (int)(MeanRank * rng.Exponential()))];
        }

        rng.Shuffle(CollectionsMarshal.AsSpan(removed));
        foreach (var job in removed)
        {
            Place(job, saving, budget);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Place(int job, double saving, EpochBudget budget)
    {
        var least = double.MaxValue;
        var chosen = -1;
        var position = 0;
        foreach (var m in choices.Of(job))
        {
            var machine = balance[m];
            if (machine.Duration(job) - saving > least)
            {
                break;
            }

            if (chosen < 0 || !rng.Chance(Blink))
            {
                var (growth, gap) = machine.CheapestGap(job);
                var rise = balance.CostOfMore(m, machine.Duration(job) + growth);
                if (rise < least)
                {
                    least = rise;
                    chosen = m;
                    position = gap;
                }

                budget.Spend(machine.Count + 1);
            }
        }

        balance.Touch(chosen).Insert(position, job);
    }
}
