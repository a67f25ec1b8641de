using OrleansSched.Search.Core;

namespace OrleansSched.Search.Lines;

/// <summary>An annealing chain's mix of moves. Each times again only the lines that it changes.</summary>
internal sealed class SmallMoves(SearchContext context, InsertionEvaluator inserter) : IGeneralMoves
{
    private const double SwapShare = 0.3;

    private readonly double speedShare = context.Shop.HasSpeedChoice ? 0.3 : 0;
    private readonly Reinsertion reinsertion = new(context, inserter);
    private readonly Exchange exchange = new(context, inserter);
    private readonly SpeedChange speedChange = new(context, inserter);
    private IMove? current;

    public int Scans => 1;

    public double ClimbShare => 0.14;

    public double Propose(double temperature, EpochBudget budget)
    {
        current = context.Rng.Chance(speedShare) ? speedChange : context.Rng.Chance(SwapShare) ? exchange : reinsertion;
        return current.Propose(temperature, budget);
    }

    public void Accept() => current!.Accept();

    public void Reject() => current!.Reject();
}
