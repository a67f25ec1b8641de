using OrleansSched.Search.Islands;
using OrleansSched.Search.Runs;

namespace OrleansSched.Search.Papers;

/// <summary>Parameters whose default the paper gives as a number, or as a rule of the instance's size.</summary>
internal static class Setting
{
    /// <summary>The value that stands for the paper's rule.</summary>
    public const string Paper = "paper";

    /// <summary>Cooling schedules divide by temperatures and take their ratios, so those stay well inside a double.</summary>
    private const double LeastTemperature = 1e-9, GreatestTemperature = 1e9;

    public static Parameter Whole(string name, string standard, string meaning, int least = 1, int most = 1_000_000_000) =>
        Real(name, standard, meaning, least, most) with { IsWhole = true };

    public static Parameter Real(string name, string standard, string meaning, double least = 0, double most = 1) =>
        new(name, standard, meaning) { Range = (least, most), Choices = standard == Paper ? [Paper] : [] };

    public static Parameter Temperature(string name, string standard, string meaning) =>
        Real(name, standard, meaning, LeastTemperature, GreatestTemperature);

    public static Parameter Word(string name, string standard, string meaning, params IEnumerable<string> words) =>
        new(name, standard, meaning) { Choices = standard == Paper ? [Paper, .. words] : [.. words] };

    /// <summary>
    /// The number that the run has for a parameter, or <paramref name="byRule"/> if it follows the paper's rule.
    /// </summary>
    public static double Number(this RunSettings run, Parameter parameter, double byRule = double.NaN) =>
        run.Parameters.Text(parameter) == Paper ? byRule : run.Parameters.Number(parameter);

    public static long Count(this RunSettings run, Parameter parameter, long byRule = 0) => (long)run.Number(parameter, byRule);

    public static string Text(this RunSettings run, Parameter parameter, string byRule = "") =>
        run.Parameters.Text(parameter) is not Paper and var word ? word : byRule;
}
