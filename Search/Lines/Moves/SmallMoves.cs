using OrleansSched.Search.Core;

namespace OrleansSched.Search.Lines;

/// <summary>An annealing chain's mix of moves. Each times again only the lines that it changes.</summary>
internal sealed class SmallMoves(SearchContext context, InsertionEvaluator inserter) : IGeneralMoves
{
    /// <summary>The share of swaps among the moves of jobs. A reinsertion prices many places at once, so it gets more.</summary>
    private const double SwapShare = 0.3;

    /// <summary>The share of changes of speed, where there is a choice. Reinsertions change some speeds too.</summary>
    private const double SpeedShare = 0.3;

    private readonly double speedShare = context.Shop.HasSpeedChoice ? SpeedShare : 0;
    private readonly Reinsertion reinsertion = new(context, inserter);
    private readonly Exchange exchange = new(context, inserter);
    private readonly SpeedChange speedChange = new(context, inserter);
    private IMove? current;

    public int Scans => 1;

    /// <summary>More would scatter the schedule faster than small moves mend it; fewer would leave the chain stuck.</summary>
    public double ClimbShare => 0.14;

    public double Propose(double temperature, EpochBudget budget)
    {
        current = context.Rng.Chance(speedShare) ? speedChange : context.Rng.Chance(SwapShare) ? exchange : reinsertion;
        return current.Propose(temperature, budget);
    }

    public void Accept() => current!.Accept();

    public void Reject() => current!.Reject();
}
