using System.Runtime.InteropServices;
using OrleansSched.Search.Core;

namespace OrleansSched.Search.Solvers;

/// <summary>A native solver. Its library loads at the first <see cref="Minimise"/>, and not in any other run.</summary>
internal abstract class Engine
{
    public static IReadOnlyList<Engine> All { get; } = [new CpSatEngine(), new HighsEngine(), new ScipEngine()];

    /// <summary>Whether OR-Tools ships its libraries for this platform.</summary>
    public static bool IsAvailable => !RuntimeInformation.RuntimeIdentifier.Contains("musl", StringComparison.Ordinal)
        && (OperatingSystem.IsWindows()
            ? RuntimeInformation.ProcessArchitecture == Architecture.X64
            : (OperatingSystem.IsLinux() || OperatingSystem.IsMacOS())
                && RuntimeInformation.ProcessArchitecture is Architecture.X64 or Architecture.Arm64);

    /// <summary>Its name on the command line.</summary>
    public abstract string Name { get; }

    /// <summary>Whether it takes only linear models.</summary>
    public abstract bool IsLinear { get; }

    public abstract Answer Minimise(Question question, CancellationToken cancellation);
}

/// <summary>How much of a model CP-SAT puts into its linear relaxation.</summary>
internal enum Relaxation
{
    /// <summary>The rows without conditions.</summary>
    Default,

    /// <summary>Nothing: it only propagates and learns clauses.</summary>
    None,

    /// <summary>Every constraint, as the other solvers do.</summary>
    Full,
}

/// <summary>One call of a solver.</summary>
/// <param name="Model">The model.</param>
/// <param name="Objective">The variable to minimise.</param>
/// <param name="Most">The upper bound of each variable, in place of the model's.</param>
internal sealed record Question(IntegerModel Model, int Objective, long[] Most)
{
    /// <summary>Values of some variables in a known solution.</summary>
    public IReadOnlyDictionary<int, long> Hint { get; init; } = new Dictionary<int, long>();

    /// <summary>For CP-SAT only.</summary>
    public Relaxation Relaxation { get; init; }

    public int Workers { get; init; } = 1;

    public int Seed { get; init; }

    public Budget Budget { get; init; } = Budget.Open;

    /// <summary>The time that is left at this moment, if time is the limit.</summary>
    public TimeSpan? Time => Budget.Time is { } time ? TimeSpan.FromTicks(Math.Max(0, (time - Budget.Elapsed).Ticks)) : null;

    /// <summary>A limit in the solver's own measure of work, converted to evaluations.</summary>
    public long? Evaluations { get; init; }
}

/// <summary>What a solver said.</summary>
/// <param name="IsFinal">It ran to its end: the values are optimal, or there are none.</param>
/// <param name="Values">The best solution, if it found any.</param>
/// <param name="Bound">Given values, no solution has a lower objective than this.</param>
/// <param name="Evaluations">The work done.</param>
internal sealed record Answer(bool IsFinal, long[]? Values, long Bound, long Evaluations)
{
    /// <summary>It stopped on trouble of its own, which a larger budget would not mend.</summary>
    public bool HasGivenUp { get; init; }
}
