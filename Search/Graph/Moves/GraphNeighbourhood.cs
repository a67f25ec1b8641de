using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Graph;

/// <summary>The neighbours of a schedule by the graph engine's moves. The walk goes on from any that is no worse.</summary>
internal sealed class GraphNeighbourhood : INeighbourhood
{
    /// <summary>
    /// Loading a schedule costs about as much as a move for every few operations, so a visit makes more than that.
    /// </summary>
    private const int LeastMoves = 200, OperationsPerMove = 4;

    private readonly SearchContext context;
    private readonly ScheduleGraph graph;
    private readonly GraphMoves moves;

    public GraphNeighbourhood(SearchContext context)
    {
        this.context = context;
        graph = new(new Criteria(context.Problem));
        moves = new(graph, context.Rng);
    }

    public void Explore(Solution? member, EpochBudget budget)
    {
        if (member is null)
        {
            graph.Charge(budget);
            return;
        }

        graph.Load(member.Schedule);
        moves.Reset();
        for (var move = 0; move < Math.Max(LeastMoves, graph.Tables.Count / OperationsPerMove); move++)
        {
            var isValid = moves.Draw() && moves.Settle() && graph.Violation == 0;
            if (isValid && !Goal.WeaklyDominates(graph.KeptObjectives, graph.Objectives))
            {
                graph.OfferTo(context);
            }

            if (isValid && Goal.WeaklyDominates(graph.Objectives, graph.KeptObjectives))
            {
                graph.Keep();
            }
            else
            {
                graph.Undo();
            }
        }

        graph.Charge(budget);
    }
}
