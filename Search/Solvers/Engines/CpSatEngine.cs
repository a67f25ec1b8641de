using Google.OrTools.Sat;

namespace OrleansSched.Search.Solvers;

/// <summary>CP-SAT, from Google OR-Tools. It works in whole numbers.</summary>
internal sealed class CpSatEngine : Engine
{
    /// <summary>For a second of its deterministic time: about what a search prices in a second.</summary>
    private const double EvaluationsPerSecond = 1e7;

    public override string Name => "cp-sat";

    public override bool IsLinear => false;

    public override Answer Minimise(Question question, CancellationToken cancellation)
    {
        var model = CpSatTranslation.Of(question);

        // Ctrl-C belongs to the host, which cancels the run. The presolve of 9.15 can cut off solutions and still claim a proof:
        // it sums large coefficients in 32 bits (google/or-tools#5293), and errs on small ones too (#5274).
        using var solver = new CpSolver
        {
            StringParameters = FormattableString.Invariant($"""
                catch_sigint_signal: false
                cp_model_presolve: false
                presolve_inclusion_work_limit: 0
                num_workers: {question.Workers}
                random_seed: {question.Seed}
                max_time_in_seconds: {question.Time?.TotalSeconds ?? double.MaxValue}
                max_deterministic_time: {(question.Evaluations / EvaluationsPerSecond) ?? double.MaxValue}
                {Parameters(question.Relaxation)}
                """),
        };
        using (new StopSignal(solver.StopSearch, cancellation))
        {
            solver.Solve(model);
        }

        var response = solver.Response!;
        if (response.Status == CpSolverStatus.ModelInvalid)
        {
            throw new InvalidOperationException($"CP-SAT rejected the model: {response.SolutionInfo}");
        }

        var isSolved = response.Status is CpSolverStatus.Optimal or CpSolverStatus.Feasible;
        return new Answer(
            response.Status is CpSolverStatus.Optimal or CpSolverStatus.Infeasible,
            isSolved ? [.. response.Solution] : null,
            isSolved ? (long)Math.Round(response.BestObjectiveBound) : 0,
            (long)(response.DeterministicTime * EvaluationsPerSecond));
    }

    /// <summary>The level is for a lone worker, the subsolver for a team.</summary>
    private static string Parameters(Relaxation relaxation) => relaxation switch
    {
        Relaxation.None => "linearization_level: 0",
        Relaxation.Full => "linearization_level: 2 extra_subsolvers: 'max_lp'",
        _ => "",
    };
}
