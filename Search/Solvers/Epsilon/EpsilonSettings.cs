using System.Globalization;
using OrleansSched.Search.Islands;
using OrleansSched.Search.Runs;

namespace OrleansSched.Search.Solvers;

/// <summary>The parameters of <c>epsilon</c>, read for one run.</summary>
internal sealed class EpsilonSettings(RunSettings run)
{
    /// <summary>Beyond these, a number is taken for a slip: no machine has the cores, or the memory.</summary>
    private const double MostWorkers = 256, HighestSizeLimit = 1e9;

    private static readonly Parameter Solver = new("solver", "cp-sat", "The solver.")
    {
        Choices = [.. Engine.All.Select(engine => engine.Name)],
    };

    private static readonly Parameter Kind = new("model", "auto", "The model; auto gives a MILP solver a paper's where one fits.")
    {
        Choices = [.. Enum.GetValues<ModelKind>().Select(Names.Of)],
    };

    private static readonly Parameter WarmStart = new("warmStart", "on", "Whether a short heuristic search comes first.")
    {
        Choices = ["on", "off"],
    };

    private static readonly Parameter WorkerCount = new("workers", "auto", "CP-SAT's threads for each subproblem, under --time.")
    {
        Choices = ["auto"],
        Range = (1, MostWorkers),
        IsWhole = true,
    };

    private static readonly Parameter MaxTerms = new(
        "maxTerms",
        Formulations.DefaultMostTerms.ToString(CultureInfo.InvariantCulture),
        "The size limit of a model, which bounds memory.")
    {
        Range = (1, HighestSizeLimit),
        IsWhole = true,
    };

    public static IReadOnlyList<Parameter> Parameters { get; } = [Solver, Kind, WarmStart, WorkerCount, MaxTerms];

    public Engine Engine => Engine.All.Single(engine => engine.Name == run.Parameters.Text(Solver));

    public bool HasWarmStart => run.Parameters.Text(WarmStart) == "on";

    public long MostTerms => (long)run.Parameters.Number(MaxTerms);

    /// <summary>The threads that the user asked for.</summary>
    public int? Workers => run.Parameters.Text(WorkerCount) == "auto" ? null : (int)run.Parameters.Number(WorkerCount);

    /// <exception cref="InputException">The problem has no such model, or it is too large.</exception>
    public Formulation Formulation =>
        Formulations.Of(run.Problem, Names.Parse<ModelKind>(run.Parameters.Text(Kind), Kind.Name), Engine.IsLinear, MostTerms);
}
