using OrleansSched.Search.Runs;

namespace OrleansSched.Search.Solvers;

/// <summary>What a run's subproblems have settled so far, and what is still open.</summary>
internal sealed class ProofProgress
{
    /// <summary>More open boxes than this would make the note unreadable.</summary>
    private const int MostDescribed = 3;

    private readonly Problem problem;
    private readonly List<long[]> empty = [];
    private readonly ILookup<string, Ending> attempts;
    private readonly bool isContradicted;
    private readonly List<long[]>? open;

    public ProofProgress(Problem problem, RunHistory history)
    {
        this.problem = problem;
        var reports = history.Stages.SelectMany(stage => stage).Where(report => report.Task.Kind == Subproblem.Kind)
            .Select(report => (
                Subproblem.Of(report.Task).Box,
                Findings: report.Findings is null
                    ? new Findings(report.HasFailed ? Ending.Failed : Ending.Stopped, [])
                    : Findings.Of(report.Findings, Ranking.Count(problem.Goal))))
            .ToList();
        attempts = reports.ToLookup(report => Key(report.Box), report => report.Findings.Ending);
        empty.AddRange(reports.SelectMany(report => report.Findings.Empty));
        var points = history.Front.Select(solution => Ranking.Of(problem.Goal, solution));
        isContradicted = points.Any(point => empty.Any(box => Boxes.Holds(box, point)));
        open = Boxes.Beyond(problem.Goal, history.Front)?.FindAll(box => !empty.Any(settled => Boxes.Holds(settled, box)));
    }

    /// <summary>
    /// The open boxes that are worth a try, those with the fewest tries first. Only lack of budget earns another.
    /// </summary>
    public List<long[]> Pending => open is null
        ? []
        : [.. open.Where(box => attempts[Key(box)].All(ending => ending == Ending.Stopped)).OrderBy(Attempts)];

    /// <summary>The open boxes in their own order, which in a lexicographic order is that of their importance.</summary>
    public IReadOnlyList<long[]> Open => open ?? [];

    /// <summary>The proof, or what it lacks.</summary>
    public EndOfRun Conclude(string solver)
    {
        if (isContradicted)
        {
            return Unproved($"Nothing is proved: a schedule was found where {solver} had ruled one out. Try another --solver.");
        }

        if (open is null)
        {
            return Unproved("Nothing is proved: with so many objectives the front has too many gaps to search. Choose fewer.");
        }

        if (open.Count == 0)
        {
            return new EndOfRun(true, []);
        }

        var more = open.Count > MostDescribed ? $"; or in {open.Count - MostDescribed} more such ranges" : "";
        var parts = string.Join("; or with ", open.Take(MostDescribed).Select(Describe));
        var cure = open.Any(box => attempts[Key(box)].Contains(Ending.Unreliable))
            ? $"{solver} gave up, or its answer did not pass the exact check. Try another --solver."
            : open.Any(box => attempts[Key(box)].Contains(Ending.Failed)) ? "A subproblem has failed."
            : "A larger budget may settle it.";
        return Unproved($"Unproved: there may be a schedule with {parts}{more}. {cure}");
    }

    private static EndOfRun Unproved(string note) => new(false, [note]);

    private static string Key(long[] box) => string.Join(' ', box);

    private int Attempts(long[] box) => attempts[Key(box)].Count();

    private string Describe(long[] box)
    {
        var offset = box.Length - problem.Functions.Count;
        List<string> ranges = offset > 0 ? [box[1] == Boxes.Unlimited ? "a lower weighted sum" : "the same weighted sum"] : [];
        foreach (var (i, objective) in problem.Instance.Objectives.Index())
        {
            string Value(long units) => FormattableString.Invariant($"{problem.ToValue(i, units):0.######}");
            var name = Names.Of(objective);
            var least = Boxes.Floor(box, offset + i, empty);
            var most = box[offset + i];
            if (most != Boxes.Unlimited)
            {
                ranges.Add(least == most ? $"{name} {Value(most)}"
                    : least > 0 ? $"{name} from {Value(least)} to {Value(most)}"
                    : $"{name} up to {Value(most)}");
            }
        }

        return ranges.Count > 0 ? string.Join(" and ", ranges) : "any values";
    }
}
