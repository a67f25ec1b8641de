using System.Globalization;
using System.Text.Json;
using OrleansSched.Grains.Interfaces;
using OrleansSched.Model;

namespace OrleansSched.Silo;

/// <summary>A valid result with its instance, ready to be looked at. Every number comes from the plain evaluator.</summary>
internal sealed class ResultViewModel
{
    private readonly Problem problem;
    private readonly Dictionary<Objective, ObjectiveFunction> functions;

    /// <exception cref="InputException">The instance is faulty.</exception>
    /// <exception cref="ScheduleException">The result does not belong to it.</exception>
    public ResultViewModel(Instance instance, Result result)
    {
        problem = Replanning.ProblemOf(instance, result);
        functions = Figures.Of(problem.Shop);
        var translation = new ResultTranslation(problem);
        Result = result;
        Solutions = [.. result.Front.Select(entry => problem.Evaluate(translation.ToSchedule(entry)))];
    }

    public Instance Instance => problem.Instance;

    public Result Result { get; }

    public IReadOnlyList<Solution> Solutions { get; }

    /// <summary>Roughly how many numbers it holds: setups, processing times, and each schedule's operations.</summary>
    public long Bulk =>
        problem.Shop.Machines.Sum(machine => (long)(machine.Table?.Units.Length ?? 0) + machine.CandidateCount)
        + ((long)Solutions.Count * problem.Shop.Operations.Count);

    /// <summary>A view as the page reads it. Characters that mean something in HTML are escaped.</summary>
    public static byte[] Json<T>(T view) => JsonSerializer.SerializeToUtf8Bytes(view, WireJson.Options);

    public FrontView Front() => new(
        Instance.Name,
        Result.Algorithm,
        Result.Status,
        Result.Seconds,
        Result.Evaluations,
        Result.Seed.ToString(CultureInfo.InvariantCulture),
        Instance.Mode,
        Result.Notes,
        [
            .. Result.Objectives.Select((objective, k) => new ObjectiveView(
                objective,
                (double)(Result.Weights?[k] ?? 1),
                Result.Bounds?.TryGetValue(objective, out var bound) == true ? ViewNumbers.Value(bound) : null)),
        ],
        [.. Solutions.Select(Point)],
        Result.Recommended,
        ShopView.Of(problem.Shop));

    public ScheduleView Schedule(int index) => ScheduleView.Of(problem.Shop, functions, Solutions[index].Schedule);

    private double[] Point(Solution solution) =>
        [.. solution.Values.Select((units, k) => ViewNumbers.Value(units, problem.Functions[k].Scale))];
}
