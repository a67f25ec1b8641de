namespace OrleansSched.Benchmarks;

internal static class Fronts
{
    /// <summary>The usual reference point, a tenth beyond the nadir, so that a front's ends count too.</summary>
    private const double Corner = 1.1;

    /// <summary>What a result that has one schedule minimises first: its weighted sum, or else its first objective.</summary>
    public static decimal Value(this Result result) => ValueOf(result.Points()[0], result.Mode, result.Weights);

    public static decimal ValueOf(IReadOnlyList<decimal> point, Mode? mode, IReadOnlyList<decimal>? weights) =>
        mode == Mode.Weighted ? point.Select((value, k) => value * (weights?[k] ?? 1)).Sum() : point[0];

    /// <summary>By how many percent a value lies above another. Against 0, it is in percent of 1.</summary>
    public static decimal Gap(decimal value, decimal reference) => 100 * (value - reference) / (reference == 0 ? 1 : reference);

    public static IReadOnlyList<IReadOnlyList<decimal>> Points(this Result result) =>
        [.. result.Front.Select(entry => result.Objectives.Select(objective => entry.Objectives[objective]).ToList())];

    /// <summary>The values of a result that has one schedule, as text.</summary>
    public static string Best(this Result result) => string.Join("/", result.Points()[0].Select(value => $"{value:0.##}"));

    /// <summary>The hypervolume, with each objective scaled so that the ideal point is 0 and the nadir 1.</summary>
    public static double Volume(this Result result, double[] ideal, double[] nadir)
    {
        double Scaled(decimal value, int k) => ((double)value - ideal[k]) / (nadir[k] > ideal[k] ? nadir[k] - ideal[k] : 1);
        return Hypervolume.Of(result.Points().Select(point => point.Select(Scaled).ToArray()), Corner);
    }

    /// <summary>A measure of hypervolume in which one front has 1, scaled by that front's ideal and nadir points.</summary>
    public static Func<Result, double> ShareOf(Result reference)
    {
        var points = reference.Points();
        double[] ideal = [.. reference.Objectives.Select((_, k) => (double)points.Min(point => point[k]))];
        double[] nadir = [.. reference.Objectives.Select((_, k) => (double)points.Max(point => point[k]))];
        var whole = reference.Volume(ideal, nadir);
        return result => result.Volume(ideal, nadir) / whole;
    }

    /// <summary>A measure of hypervolume in which the merged front of some results has 1.</summary>
    public static Func<Result, double> ShareOfMerged(IEnumerable<Result> results)
    {
        var all = results.SelectMany(Points).ToList();
        var reference = new ReferenceSet(all);
        var whole = reference.Measure(all).Hypervolume;
        return result => reference.Measure(result.Points()).Hypervolume / whole;
    }
}
