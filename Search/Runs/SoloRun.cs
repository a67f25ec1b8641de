using OrleansSched.Search.Core;
using OrleansSched.Search.Islands;

namespace OrleansSched.Search.Runs;

/// <summary>A run on the caller's thread: the searches of a stage take turns, an epoch each, without grains.</summary>
internal sealed class SoloRun(Method method, RunSettings run, CancellationToken cancellation = default)
{
    private readonly Front archive = new(run.Problem.Goal);
    private bool isMispriced;

    public long Evaluations { get; private set; }

    /// <summary>Gives the search to go on with after an epoch. The second argument makes a new one for the same task.</summary>
    public Func<ResumableSearch, Func<ResumableSearch>, ResumableSearch> AfterEpoch { get; init; } = (search, _) => search;

    public RunOutcome Finish()
    {
        List<IReadOnlyList<TaskReport>> stages = [];
        while (true)
        {
            var isSpent = stages.Count > 0 && (cancellation.IsCancellationRequested || Evaluations >= run.Evaluations);
            var history = new RunHistory(stages, [.. archive.Solutions], isSpent);
            var plan = method.Next(run, history);
            if (plan is not Stage { Tasks.Count: > 0 } stage || isSpent)
            {
                return Gather(plan as EndOfRun ?? EndOfRun.Unproved);
            }

            var searches = Run(stage, stages.Count, history.Front);
            Evaluations += searches.Sum(search => search.Evaluations);
            if (searches.FirstOrDefault(IsProof) is { } proof)
            {
                return Gather(EndOfRun.Unproved) with { Proved = [.. proof.Front] };
            }

            stages.Add([.. stage.Tasks.Zip(searches, (task, search) => new TaskReport(task, search.Outcome?.Findings))]);
        }
    }

    private static bool IsProof(ResumableSearch search) => search.Outcome is { ProvesFront: true };

    /// <summary>Runs until all have ended or one has a proof. Where islands migrate, all hear of every discovery.</summary>
    private ResumableSearch[] Run(Stage stage, int number, IReadOnlyList<Solution> warmStart)
    {
        var perShare = (run.Evaluations - Evaluations) * stage.BudgetShare / stage.Tasks.Sum(task => task.Share);
        ResumableSearch[] searches = [.. stage.Tasks.Select((_, i) => Start(i))];
        var turns = new Queue<int>(Enumerable.Range(0, searches.Length));
        while (!searches.Any(IsProof) && turns.TryDequeue(out var i))
        {
            var task = stage.Tasks[i];
            var search = searches[i];
            var budget = perShare is { } share ? Budget.OfEvaluations((long)Math.Ceiling(share * task.Share)) : Budget.Open;
            var found = Confirmed(search.Advance(budget, task.EpochEvaluations, cancellation: cancellation));
            foreach (var other in turns.Where(_ => stage.Migration.Topology != Topology.None))
            {
                searches[other].ReceiveMigrants(found);
            }

            if (search.Outcome is null && budget.Progress(search.Evaluations) < 1 && !cancellation.IsCancellationRequested)
            {
                searches[i] = AfterEpoch(search, () => Start(i));
                turns.Enqueue(i);
            }
        }

        return searches;

        ResumableSearch Start(int index) => method.Start(run, stage.Tasks[index], ((long)number << 32) + index, warmStart);
    }

    /// <summary>Keeps what the plain evaluator confirms.</summary>
    private List<Solution> Confirmed(IReadOnlyList<Solution> discoveries)
    {
        List<Solution> confirmed = [.. discoveries.Where(found => Recomputation.Confirms(run.Problem, found))];
        isMispriced |= confirmed.Count < discoveries.Count;
        archive.AddRange(confirmed);
        return confirmed;
    }

    private RunOutcome Gather(EndOfRun conclusion) =>
        new([.. archive.Solutions], conclusion)
        {
            IsMispriced = isMispriced,
            IsCancelled = cancellation.IsCancellationRequested,
        };
}
