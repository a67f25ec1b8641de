using System.Globalization;
using CsvHelper;

namespace OrleansSched.Cli;

/// <summary>One row for each run. A name that a spreadsheet would take for a formula gets a leading apostrophe.</summary>
internal static class ScoreCsv
{
    private static readonly CsvWriterOptions Dialect = new() { Injection = CsvInjection.Escape };

    public static void Write(IReadOnlyList<Score> scores, Stream stream)
    {
        using var csv = CsvWriter.Create(stream, Dialect, leaveOpen: true);
        var objectives = scores.SelectMany(score => score.Trial.Instance.Objectives).Distinct().ToList();
        Row(["instance", "algorithm", "seed", "points", "n_nd", "r_nd", "ad", "hypervolume", "igd_plus", "seconds", "evaluations",
            .. objectives.Select(objective => $"best_{Names.Of(objective)}")]);
        foreach (var (trial, quality, _) in scores)
        {
            double[] indicators =
                [quality.NonDominatedShare, quality.AverageDistance, quality.Hypervolume, quality.IgdPlus, trial.Seconds];
            Row([trial.Instance.Name, trial.Contender, trial.Seed, trial.Front.Count, quality.NonDominated,
                .. indicators.Select(value => double.IsFinite(value) ? (object)Math.Round(value, 6) : ""),
                trial.Evaluations, .. objectives.Select(objective => (object?)trial.Best(objective))]);
        }

        void Row(object?[] cells)
        {
            Array.ForEach(cells, cell => csv.WriteField(Convert.ToString(cell, CultureInfo.InvariantCulture)));
            csv.EndRecord();
        }
    }
}
