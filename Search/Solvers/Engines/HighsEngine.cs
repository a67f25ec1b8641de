using System.Runtime.InteropServices;
using System.Text;

namespace OrleansSched.Search.Solvers;

/// <summary>HiGHS.</summary>
internal sealed class HighsEngine : MilpEngine
{
    // The codes of its C interface.
    private const int Error = -1, RowWise = 2, Minimisation = 1, OnMipInterrupt = 6, Optimal = 7, Infeasible = 8, Feasible = 2;

    /// <summary>Its default refuses coefficients from 10¹⁵ on, and ours reach 2⁵².</summary>
    private const double LargestCoefficient = 1e16;

    public override string Name => "highs";

    protected override Answer Claim(Question question, CancellationToken cancellation)
    {
        var highs = HighsLibrary.Create();
        HighsLibrary.Callback poll = (_, _, _, reply, _) =>
            Marshal.WriteInt32(reply, cancellation.IsCancellationRequested ? 1 : 0);
        try
        {
            Configure(highs, question);
            Pass(highs, question);
            Check(HighsLibrary.SetCallback(highs, poll, 0));
            Check(HighsLibrary.StartCallback(highs, OnMipInterrupt));
            return HighsLibrary.Run(highs) == Error ? Rounded(false, null, 0) with { HasGivenUp = true } : Read(highs, question);
        }
        finally
        {
            HighsLibrary.Destroy(highs);
            GC.KeepAlive(poll);
        }
    }

    private static void Configure(nint highs, Question question)
    {
        void Set(string name, object value) =>
            Check(HighsLibrary.SetOption(highs, Text(name), Text(FormattableString.Invariant($"{value}"))));

        Set("output_flag", "false");
        Set("threads", 1);
        Set("random_seed", question.Seed);
        Set("mip_rel_gap", 0);
        Set("mip_feasibility_tolerance", Tolerance);
        Set("large_matrix_value", LargestCoefficient);
        Set("mip_max_nodes", Nodes(question) ?? int.MaxValue);
        if (question.Time is { } time)
        {
            Set("time_limit", time.TotalSeconds);
        }
    }

    private static void Pass(nint highs, Question question)
    {
        var columns = question.Model.Variables;
        var rows = question.Model.Rows.Select(row => row.Relation).ToList();
        var terms = rows.SelectMany(row => row.Expression.Terms).ToList();
        var starts = new int[rows.Count + 1];
        for (var i = 0; i < rows.Count; i++)
        {
            starts[i + 1] = starts[i] + rows[i].Expression.Terms.Length;
        }

        var costs = new double[columns.Count];
        costs[question.Objective] = 1;
        Check(HighsLibrary.PassMip(
            highs, columns.Count, rows.Count, terms.Count, RowWise, Minimisation, offset: 0, costs,
            columnLows: new double[columns.Count],
            columnHighs: [.. question.Most.Select(most => (double)most)],
            rowLows: [.. rows.Select(row => row.IsEquality ? -row.Expression.Constant : double.NegativeInfinity)],
            rowHighs: [.. rows.Select(row => (double)-row.Expression.Constant)],
            starts,
            indices: [.. terms.Select(term => term.Variable)],
            values: [.. terms.Select(term => (double)term.Coefficient)],
            isWhole: [.. columns.Select(column => column.IsWhole ? 1 : 0)]));
    }

    private static Answer Read(nint highs, Question question)
    {
        var values = new double[question.Most.Length];
        Check(HighsLibrary.Solution(highs, values, 0, 0, 0));
        var status = HighsLibrary.ModelStatus(highs);
        var isSolved = HighsLibrary.Info(highs, Text("primal_solution_status"), out int primal) == 0 && primal == Feasible;
        var nodes = HighsLibrary.Info(highs, Text("mip_node_count"), out long count) == 0 ? count : 0;
        return Rounded(status == Infeasible || (status == Optimal && isSolved), isSolved ? values : null, nodes);
    }

    private static byte[] Text(string text) => Encoding.ASCII.GetBytes(text + '\0');

    private static void Check(int status)
    {
        if (status == Error)
        {
            throw new InvalidOperationException("HiGHS rejected the model or an option.");
        }
    }
}
