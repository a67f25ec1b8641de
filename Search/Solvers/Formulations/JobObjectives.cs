namespace OrleansSched.Search.Solvers;

/// <summary>The objectives that compare completions with reference times.</summary>
internal sealed class JobObjectives(IntegerModel model, Linear[] completions)
{
    private readonly Dictionary<int, Linear> isLate = [];

    /// <summary>If tardy jobs are counted: for each job that may be one, a condition that holds if it is.</summary>
    public IReadOnlyDictionary<int, Linear> IsLate => isLate;

    /// <summary>An expression that can be as low as the objective's value, and no lower.</summary>
    public Linear Of(string name, CompletionObjective function)
    {
        Linear[] terms = [.. completions.Select((end, job) => Term($"by_{name}_{job + 1}", function, job, end))];
        if (!function.IsMaximum)
        {
            return Linear.Sum(terms);
        }

        var greatest = model.Number($"greatest_{name}", terms.Max(model.Most));
        foreach (var term in terms)
        {
            model.Require(greatest >= term);
        }

        return greatest;
    }

    private Linear Term(string name, CompletionObjective function, int job, Linear completion)
    {
        var weight = function.Weights[job];
        var reference = function.References[job];
        var excess = function.Deviation == Deviation.Early ? reference - completion : completion - reference;
        if (weight == 0 || model.Most(excess) <= 0)
        {
            return 0;
        }

        if (function.Deviation == Deviation.IsLate)
        {
            if (!isLate.TryGetValue(job, out var flag))
            {
                flag = model.Flag($"U_{job + 1}");
                isLate[job] = flag;
                model.Require(excess <= 0, !flag);
            }

            return weight * flag;
        }

        if (function.Deviation == Deviation.Late && reference == 0)
        {
            return weight * completion;
        }

        var deviation = model.Number(name, model.Most(excess));
        model.Require(deviation >= excess);
        return weight * deviation;
    }
}
