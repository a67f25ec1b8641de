using System.Globalization;
using System.Text.Json;
using OrleansSched.Grains.Interfaces;
using OrleansSched.Model;

namespace OrleansSched.Silo;

/// <summary>A valid result with its instance, ready to be looked at. Every number comes from the plain evaluator.</summary>
internal sealed class ResultViewModel
{
    private readonly Problem problem;
    private readonly Dictionary<Objective, ObjectiveFunction> measures;

    /// <exception cref="InputException">The instance is faulty.</exception>
    /// <exception cref="ScheduleException">The result does not belong to it.</exception>
    public ResultViewModel(Instance instance, Result result)
    {
        problem = Replanning.ProblemOf(instance, result);
        measures = Figures.Of(problem.Shop);
        var translation = new ResultTranslation(problem);
        Result = result;
        Solutions = [.. result.Front.Select(entry => problem.Evaluate(translation.ToSchedule(entry)))];
    }

    public Instance Instance => problem.Instance;

    public Result Result { get; }

    public IReadOnlyList<Solution> Solutions { get; }

    /// <summary>Roughly how many numbers it holds: setups, processing times, and each schedule's jobs or operations.</summary>
    public long Bulk => Instance.Machines.Sum(machine => (long)(machine.Setup?.Units.Length ?? 0) + Instance.Jobs.Count)
        + ((long)Solutions.Count * Instance.Jobs.Count * (Instance.Shop == ShopKind.Flow ? Instance.Machines.Count : 1));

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

    public ScheduleView Schedule(int index) => ScheduleView.Of(problem.Shop, measures, Solutions[index].Schedule);

    private double[] Point(Solution solution) =>
        [.. solution.Values.Select((units, k) => ViewNumbers.Value(units, problem.Functions[k].Scale))];
}
