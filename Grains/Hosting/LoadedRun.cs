using OrleansSched.Search;
using OrleansSched.Search.Islands;
using OrleansSched.Search.Runs;

namespace OrleansSched.Grains;

/// <summary>A request, unpacked and checked. All the grains of a run on one silo share it.</summary>
internal sealed record LoadedRun(SolveOptions Options, Method Method, RunSettings Settings)
{
    public Problem Problem => Settings.Problem;

    /// <summary>
    /// The request with the choices that depend on the method or the cluster filled in, so that they hold for the whole run.
    /// </summary>
    /// <exception cref="InputException">The options are faulty.</exception>
    public static RunRequest Complete(RunRequest request, int cores)
    {
        var options = request.Options;
        options.Check();
        var method = Methods.Named(options.Algorithm);
        var time = options.Time ?? (options.Evaluations is null && !method.StopsByItself ? SolveOptions.DefaultTime : null);
        var topology = options.Topology is { } name ? Names.Parse<Topology>(name, "--topology").ToString() : null;
        return request with
        {
            Options = options with { Algorithm = method.Name, Time = time, Topology = topology },
            Cores = time is null ? null : Math.Min(cores, SolveOptions.MostIslands),
        };
    }

    /// <exception cref="InputException">The instance is faulty, or the method refuses it.</exception>
    public static LoadedRun Of(RunRequest request)
    {
        var options = request.Options;
        var method = Methods.Named(request.Options.Algorithm);
        var parameters = new ParameterValues(method.Parameters, options.Parameters);
        var settings = new RunSettings(new Problem(request.Instance.Unpack()), options.Seed, parameters)
        {
            Islands = options.Islands,
            Time = options.Time,
            Evaluations = options.Evaluations,
            Cores = request.Cores,
        };
        var goal = settings.Problem.Goal;
        if (goal.SeeksFront && options.FrontSize < goal.ObjectiveCount)
        {
            throw InputException.At("--front-size", $"a front keeps each objective's best. Give at least {goal.ObjectiveCount}.");
        }

        method.CheckAccepts(settings);
        return new(options, method, settings);
    }
}
