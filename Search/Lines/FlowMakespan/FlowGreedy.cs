using System.Diagnostics;
using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Lines;

/// <summary>
/// Iterated greedy for a flow shop's makespan, with local search on the partial schedule too (Dubois-Lacoste, Pagnozzi and
/// Stützle). Each step of an iteration is one scan. Heat is a temperature in tenths of the mean operation.
/// </summary>
internal sealed class FlowGreedy : AnnealingState
{
    /// <summary>A cycle lasts this · n³ evaluations: so long that only a small shop starts again.</summary>
    private const double CycleLength = 1e5;

    /// <summary>The operations that one step times, which keeps it short; and what a scan costs besides its own.</summary>
    private const int WorkPerSweep = 100_000, ScanOverhead = 100;

    /// <summary>Ruiz and Stützle's temperature is a multiple of the mean operation divided by this.</summary>
    private const double UnitsPerOperation = 10;

    // Without setups the makespan has wide plateaus, and small changes with long descents do best. With them, larger and hotter
    // ones do.
    private static readonly Tuning Plain = new(LeastRemoved: 1, MostRemoved: 2, PartialShare: 1, SideSteps: 8, Hot: 1, Cold: 0.4);
    private static readonly Tuning WithSetups =
        new(LeastRemoved: 2, MostRemoved: 7, PartialShare: 0.15, SideSteps: 0, Hot: 1.6, Cold: 0.45);

    private readonly Tuning tuning;
    private readonly SearchContext context;
    private readonly Rng rng;
    private readonly TaillardKernel kernel;
    private readonly int jobs;
    private readonly int batches;
    private readonly double unit;

    // The trial's first `placed` jobs are its sequence; the rest wait to be put back, in order.
    private readonly int[] trial;
    private readonly int[] current;
    private int placed;
    private long trialMakespan;
    private long currentMakespan = long.MaxValue;
    private long best = long.MaxValue;

    // The descent: the next batch of jobs, how many batches must still fail, and how many equal moves it may still make.
    private int batch;
    private int batchesLeft;
    private int sideStepsLeft;

    public FlowGreedy(SearchContext context)
    {
        this.context = context;
        rng = context.Rng;
        kernel = TaillardKernel.For(context.Problem);
        jobs = context.Shop.JobCount;
        batches = (jobs + TaillardKernel.Batch - 1) / TaillardKernel.Batch;
        trial = Dispatching.Order(context.Problem);
        current = new int[jobs];
        unit = context.Shop.Machines.Average(MeanOperation) / UnitsPerOperation;
        tuning = context.Shop.Machines.Any(machine => machine.HasSetups) ? WithSetups : Plain;

        double MeanOperation(ScaledMachine machine) =>
            trial.Average(job => (double)machine.Duration(job, machine.FastestLevel)) + (machine.SetupSpread(jobs) / 2);
    }

    public override CoolingCycle Begin(int cycle, EpochBudget budget)
    {
        if (cycle > 0)
        {
            rng.Shuffle(trial.AsSpan());
            placed = 0;
            batchesLeft = 0;
            currentMakespan = long.MaxValue;
        }
        else
        {
            ReceiveMigrants([]);
        }

        return new CoolingCycle(1, CycleLength * jobs * jobs * jobs, tuning.Hot, tuning.Cold);
    }

    public override void Sweep(double heat, EpochBudget budget)
    {
        for (var work = 0; work < WorkPerSweep; work += (jobs * context.Shop.MachineCount) + ScanOverhead)
        {
            if (batchesLeft > 0)
            {
                Descend(budget);
            }
            else if (placed < jobs)
            {
                PlaceNext(budget);
            }
            else
            {
                AcceptOrRestore(heat * unit);
                Destroy();
            }
        }
    }

    public override void ReceiveMigrants(IReadOnlyList<Solution> immigrants)
    {
        if (context.Front.Solutions is [var leader] && leader.Values[0] < best)
        {
            leader.Schedule.Sequences[0].CopyTo(current, 0);
            currentMakespan = leader.Values[0];
            best = currentMakespan;
        }
    }

    public override void Persist(StateSerializer serializer)
    {
        serializer.Fixed(trial.AsSpan());
        serializer.Fixed(current.AsSpan());
        serializer.Sync(ref placed);
        serializer.Sync(ref trialMakespan);
        serializer.Sync(ref currentMakespan);
        serializer.Sync(ref best);
        serializer.Sync(ref batch);
        serializer.Sync(ref batchesLeft);
        serializer.Sync(ref sideStepsLeft);
    }

    private void PlaceNext(EpochBudget budget)
    {
        var job = trial[placed];
        kernel.Scan(trial.AsSpan(0, placed), job, job, rng.Next(placed + 1));
        budget.Spend(placed + 1);
        Segments.Move(trial, placed, kernel.Gaps[job]);
        placed++;
        trialMakespan = kernel.Makespans[job];
        AssertMakespan();
        if (placed == jobs)
        {
            BeginDescent();
            Record();
        }
    }

    private void BeginDescent()
    {
        batchesLeft = batches;
        sideStepsLeft = tuning.SideSteps;
    }

    /// <summary>
    /// Makes the best move of one batch of jobs, if it gains; or an equal one, to cross the makespan's plateaus.
    /// </summary>
    private void Descend(EpochBudget budget)
    {
        var first = batch * TaillardKernel.Batch;
        var count = Math.Min(TaillardKernel.Batch, jobs - first);
        batch = (batch + 1) % batches;
        kernel.Scan(trial.AsSpan(0, placed), first, first + count - 1, rng.Next(placed + 1));
        budget.Spend((long)count * placed);
        foreach (var waiting in trial.AsSpan(placed))
        {
            kernel.Makespans[waiting] = long.MaxValue;
        }

        // The search begins at a random job, so that ties go to any.
        var start = rng.Next(count);
        var job = first + start;
        for (var i = 1; i < count; i++)
        {
            var other = first + start + i - (start + i < count ? 0 : count);
            job = kernel.Makespans[other] < kernel.Makespans[job] ? other : job;
        }

        var makespan = kernel.Makespans[job];
        if (makespan < trialMakespan)
        {
            Reinsert(job);
            batchesLeft = batches;
        }
        else if (makespan == trialMakespan && placed == jobs && sideStepsLeft > 0)
        {
            Reinsert(job);
            sideStepsLeft--;
        }
        else
        {
            batchesLeft--;
        }
    }

    /// <summary>Moves a job to the gap that the last scan found for it.</summary>
    private void Reinsert(int job)
    {
        var from = trial.AsSpan().IndexOf(job);
        var gap = kernel.Gaps[job];
        Segments.Move(trial, from, gap > from ? gap - 1 : gap);
        trialMakespan = kernel.Makespans[job];
        AssertMakespan();
        Record();
    }

    [Conditional("DEBUG")]
    private void AssertMakespan() =>
        Debug.Assert(kernel.Makespan(trial.AsSpan(0, placed)) == trialMakespan, "An insertion missed its predicted makespan.");

    private void Record()
    {
        if (placed == jobs && trialMakespan < best)
        {
            best = trialMakespan;
            context.Offer(new Solution([best], ListScheduling.AtFullSpeed(context.LineShop, [[.. trial]])));
        }
    }

    private void AcceptOrRestore(double temperature)
    {
        if (trialMakespan <= currentMakespan + Metropolis.Tolerance(temperature, rng))
        {
            trial.CopyTo(current, 0);
            currentMakespan = trialMakespan;
        }
        else
        {
            current.CopyTo(trial, 0);
        }
    }

    private void Destroy()
    {
        for (var left = Math.Min(jobs, rng.Between(tuning.LeastRemoved, tuning.MostRemoved)); left > 0; left--)
        {
            Segments.Move(trial, rng.Next(placed), placed - 1);
            placed--;
        }

        rng.Shuffle(trial.AsSpan(placed));
        if (rng.Chance(tuning.PartialShare))
        {
            trialMakespan = kernel.Makespan(trial.AsSpan(0, placed));
            BeginDescent();
        }
    }

    /// <param name="LeastRemoved">The fewest jobs that an iteration takes out.</param>
    /// <param name="MostRemoved">The most.</param>
    /// <param name="PartialShare">The share of iterations that descend on the partial schedule.</param>
    /// <param name="SideSteps">The moves of equal makespan that one descent may make.</param>
    /// <param name="Hot">A cycle's first heat.</param>
    /// <param name="Cold">Its last.</param>
    private sealed record Tuning(int LeastRemoved, int MostRemoved, double PartialShare, int SideSteps, double Hot, double Cold);
}
