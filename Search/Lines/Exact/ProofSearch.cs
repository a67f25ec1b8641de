using OrleansSched.Search.Core;

namespace OrleansSched.Search.Lines;

/// <summary>
/// Runs a proof as a strategy. A proof's tables are far too large to checkpoint, but they follow from the problem and from
/// which values arrived before which step. So only that log is saved, and a restored search replays it, in steps that spend no
/// evaluations and offer nothing, until it stands where the original did.
/// </summary>
/// <param name="context">The search's context.</param>
/// <param name="prove">
/// The steps of the proof, each as its evaluations. When they end, the incumbents must cover every schedule without waits.
/// </param>
internal sealed class ProofSearch(SearchContext context, Func<Incumbents, IEnumerable<int>> prove) : Strategy
{
    /// <summary>The most numbers in the log, and in the front: what keeps a checkpoint small.</summary>
    private const int MostLogged = 100_000, MostInFront = 800_000;

    /// <summary>For each arrival, the step before which it counts, then its values.</summary>
    private readonly List<long> log = [];
    private readonly bool isInReach = ScheduleTree.Supports(context.Problem);
    private Incumbents? incumbents;
    private IEnumerator<int>? proof;
    private long steps;
    private long replayed;
    private int logPosition;

    private bool IsReplaying => replayed < steps;

    public override void Step(EpochBudget budget)
    {
        if (steps == 0)
        {
            context.Capacity = int.MaxValue;
            Dispatching.Offer(context, Dispatching.Order(context.Problem));
            Log(context.Front.Solutions);
        }

        if (!isInReach || (!IsReplaying && context.Front.Solutions.Count > MostInFront / SolutionSize(context.LineShop)))
        {
            budget.Spend(1);
            Outcome = Outcome.Stopped;
            return;
        }

        incumbents ??= new Incumbents(context.Problem, Keep);
        proof ??= prove(incumbents).GetEnumerator();
        var width = context.Problem.Functions.Count;
        while (logPosition < log.Count && log[logPosition] <= replayed)
        {
            incumbents.Add([.. log.GetRange(logPosition + 1, width)]);
            logPosition += 1 + width;
        }

        var goesOn = proof.MoveNext();
        if (!IsReplaying)
        {
            budget.Spend(goesOn ? Math.Max(1, proof.Current) : 1);
            steps++;
        }

        replayed++;
        Outcome = goesOn ? null : context.Problem.WaitingCanHelp ? Outcome.Stopped : Outcome.Proved;
    }

    public override void ReceiveMigrants(IReadOnlyList<Solution> immigrants)
    {
        // The first step logs the whole front. Duplicates of known points are logged too, since a replay cannot yet tell them.
        if (steps > 0)
        {
            Log(immigrants.Where(context.Front.Holds));
        }
    }

    public override void Persist(StateSerializer serializer)
    {
        serializer.Sync(ref steps);
        serializer.Sync(log, serializer.Sync);
        context.Capacity = steps > 0 ? int.MaxValue : context.Capacity;
    }

    /// <summary>About the numbers in a saved solution: jobs and levels, the lengths of their rows, and its values.</summary>
    private static long SolutionSize(LineShop shop) =>
        (shop.JobCount * (shop.HasSpeedChoice ? 1L + shop.StageCount : 1)) + (2 * shop.MachineCount) + 8;

    /// <summary>What a replay finds is covered already.</summary>
    private void Keep(Solution solution)
    {
        if (!context.Front.Covers(solution.Values))
        {
            context.Offer(solution);
        }
    }

    /// <summary>Once the log is full, the proof gets no more incumbents, and only prunes less.</summary>
    private void Log(IEnumerable<Solution> arrivals)
    {
        foreach (var solution in arrivals.TakeWhile(_ => log.Count < MostLogged))
        {
            log.AddRange([steps, .. solution.Values]);
        }
    }
}
