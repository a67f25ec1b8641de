using System.Globalization;
using System.Text;

namespace OrleansSched.Search.Solvers;

/// <summary>A file format for linear models.</summary>
public enum ModelFormat
{
    /// <summary>The CPLEX LP format.</summary>
    Lp,

    /// <summary>The free MPS format.</summary>
    Mps,
}

/// <summary>
/// A problem as a MILP for other solvers: a paper's model where one fits, else the general one. It minimises the weighted
/// sum in the weighted mode, and otherwise the first objective, in the instance's units.
/// </summary>
public sealed class ModelExport
{
    private readonly Formulation formulation;
    private readonly ModelFile file;

    /// <summary>Builds the model.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="limits">The most that some objectives may be: the bounds of an ε-subproblem.</param>
    /// <param name="isGeneral">Whether to take the general model even where a paper's fits.</param>
    /// <param name="maxTerms">The largest model to build; null for the default.</param>
    /// <exception cref="InputException">A limit is faulty, or the model would be too large.</exception>
    public ModelExport(
        Problem problem, IReadOnlyDictionary<Objective, decimal>? limits = null, bool isGeneral = false, long? maxTerms = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var kind = isGeneral ? ModelKind.General : ModelKind.Auto;
        formulation = Formulations.Of(problem, kind, isLinear: true, maxTerms ?? Formulations.DefaultMostTerms);
        Variable[] columns = [.. formulation.Model.Variables];
        foreach (var (objective, limit) in limits ?? new Dictionary<Objective, decimal>())
        {
            var index = problem.Instance.Objectives.ToList().IndexOf(objective);
            if (index < 0 || limit < 0)
            {
                var cure =
                    index < 0 ? "it is not among the objectives. Add it to them." : "no value is negative. Give 0 or more.";
                throw InputException.At($"limit on {Names.Of(objective)}", $"{cure}");
            }

            // A limit copied from a result is rounded to six decimals, and must still admit that result.
            ref var column = ref columns[formulation.ValueOf(index).Variable];
            if (limit < problem.ToValue(index, column.Most))
            {
                var units = (long)((limit + 0.0000005m) * problem.Functions[index].Scale);
                column = column with { Most = Math.Min(column.Most, units) };
            }
        }

        var isWeighted = problem.Goal.Mode == Mode.Weighted;
        var costs = problem.Functions.Take(isWeighted ? problem.Functions.Count : 1).Select((function, i) =>
            (formulation.ValueOf(i).Variable, (double)(isWeighted ? problem.Instance.Weights?[i] ?? 1 : 1) / function.Scale));
        string[] remarks =
        [
            FormattableString.Invariant($"Times are in ticks, {problem.Shop.TimeScale} to the unit."),
            .. problem.Instance.Objectives.Select(Names.Of).Zip(problem.Functions, (name, function) =>
                FormattableString.Invariant($"z_{name} is {function.Scale} times {name}.")),
        ];
        file = new ModelFile(remarks, columns, [.. formulation.Model.Rows.Select(row => row.Relation)], costs.ToDictionary());
    }

    /// <summary>Whose model it is, and its size.</summary>
    public string Description =>
        FormattableString.Invariant(
            $"{formulation.Title}, with {file.Columns.Length:N0} variables and {file.Rows.Length:N0} rows");

    /// <summary>Writes the model, and leaves the stream open.</summary>
    public void Write(ModelFormat format, Stream stream)
    {
        var lines = format switch
        {
            ModelFormat.Lp => LpFormat.Lines(file),
            ModelFormat.Mps => MpsFormat.Lines(file),
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };
        using var writer = new StreamWriter(stream, Encoding.ASCII, leaveOpen: true) { NewLine = "\n" };
        foreach (var line in lines)
        {
            writer.WriteLine(line.ToString(CultureInfo.InvariantCulture));
        }
    }
}

/// <summary>What a model file holds.</summary>
internal sealed record ModelFile(string[] Remarks, Variable[] Columns, Relation[] Rows, Dictionary<int, double> Costs);
