using OrleansSched.Search.Bounds;

namespace OrleansSched.Search.Solvers;

/// <summary>
/// A problem as a model. Two things make its optima the problem's: every schedule is matched or beaten by a solution, and
/// no solution states values below those of the schedule that it stands for. Once built it never changes.
/// </summary>
internal abstract class Formulation(Problem problem, IntegerModel model)
{
    private readonly List<Linear> criteria = [];

    /// <summary>Whose model it is, in words for the user.</summary>
    public abstract string Title { get; }

    public Problem Problem => problem;

    public IntegerModel Model => model;

    /// <summary>A variable for each value of <see cref="Ranking.Of"/>. Being whole, it lets a solver round its bounds.</summary>
    public IReadOnlyList<Linear> Criteria => criteria;

    protected ScaledShop Shop => problem.Shop;

    protected IEnumerable<int> Jobs => Enumerable.Range(0, Shop.JobCount);

    /// <summary>No time in the model is later.</summary>
    protected long Horizon { get; } = MayOutlastHorizon(problem) ? WaitingHorizon.ForProof(problem) : problem.Shop.Horizon;

    /// <summary>Whether starts must be tied to the earliest-start rule, because a solver could gain by delaying them.</summary>
    protected bool ForcesEarliestStarts { get; } = !problem.WaitingCanHelp && GainsFromDelay(problem);

    /// <summary>The variable of one of the instance's objectives.</summary>
    public Linear ValueOf(int index) => criteria[criteria.Count - problem.Functions.Count + index];

    /// <summary>The schedule that a solution stands for.</summary>
    public abstract Schedule Read(long[] values);

    /// <summary>Values of some variables that lead a solver to this schedule.</summary>
    public virtual IEnumerable<(Linear Variable, long Value)> Hint(Schedule schedule) => [];

    /// <summary>The jobs in the order of their positions, from conditions indexed by job and then position.</summary>
    protected static int[] InPositionOrder(Linear[][] isAt, long[] values) =>
    [
        .. isAt.Select((row, job) => (Job: job, Position: Array.FindIndex(row, flag => flag.ValueIn(values) == 1)))
            .Where(place => place.Position >= 0).OrderBy(place => place.Position).Select(place => place.Job),
    ];

    /// <summary>Conditions, by job and then position, that put the jobs in one order.</summary>
    protected Linear[][] Permutation()
    {
        Linear[][] isAt = [.. Jobs.Select(job => model.Choice($"x_{job + 1}", Shop.JobCount, 1))];
        foreach (var position in Jobs)
        {
            model.Require(Linear.Sum(isAt.Select(row => row[position])).Is(1));
        }

        return isAt;
    }

    /// <summary>
    /// Adds the objectives: those of jobs from their completions, and the others by <paramref name="ofOperations"/>.
    /// </summary>
    protected JobObjectives SetObjectives(Linear[] completions, Func<ObjectiveFunction, Linear>? ofOperations = null)
    {
        var jobs = new JobObjectives(model, completions);
        foreach (var (objective, function) in problem.Instance.Objectives.Zip(problem.Functions))
        {
            var name = Names.Of(objective);
            var value = function is CompletionObjective ofJobs ? jobs.Of(name, ofJobs) : ofOperations!(function);
            var ceiling = MayOutlastHorizon(problem) ? long.MaxValue : function.Ceiling;
            criteria.Add(model.Define($"z_{name}", value, ceiling, isWhole: true));
        }

        if (Ranking.HasWeightedSum(problem.Goal))
        {
            var terms = problem.Goal.Coefficients.Zip(criteria, (weight, value) => (long)weight * value);
            criteria.Insert(0, model.Define("z_weightedSum", Linear.Sum(terms), isWhole: true));
        }

        return jobs;
    }

    private static bool GainsFromDelay(Problem problem) => !problem.Functions.All(function => function.IsRegular);

    /// <summary>Even without <c>waiting</c>, a block may begin at any later opening of a resource that it holds.</summary>
    private static bool MayOutlastHorizon(Problem problem) => problem.WaitingCanHelp
        || (GainsFromDelay(problem) && problem.Shop.Has(ShopFeatures.ResourceCalendars)
            && problem.Shop.Resources.Calendars.Any(calendar => calendar.Period > 0));
}
