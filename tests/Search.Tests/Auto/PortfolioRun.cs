using OrleansSched.Search.Auto;
using OrleansSched.Search.Core;
using OrleansSched.Search.Runs;

namespace OrleansSched.Tests;

internal static class PortfolioRun
{
    /// <summary>Runs the portfolio's islands in turn; each begins with the front of those before it.</summary>
    public static IReadOnlyList<Solution> Of(Problem problem, long evaluations, bool restart = false)
    {
        var front = new Front(problem.Goal);
        foreach (var (index, task) in Portfolio.Tasks(problem, 2).Concat(Portfolio.MinorTasks(problem)).Index())
        {
            Solution[] known = [.. front.Solutions];
            ResumableSearch Start()
            {
                var context = new SearchContext(problem, new Rng(1, index));
                context.Front.AddRange(known);
                return new ResumableSearch(context, Portfolio.Create(task, context));
            }

            SerialRun.Finish(problem, Start, Budget.OfEvaluations(evaluations), evaluations / 23, front, restart);
        }

        return front.Solutions;
    }
}
