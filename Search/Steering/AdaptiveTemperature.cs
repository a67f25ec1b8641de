using OrleansSched.Search.Core;

namespace OrleansSched.Search.Steering;

/// <summary>
/// Turns heat into a temperature. No formula gives the right one for every shop and objective, but the share of uphill moves
/// that a chain should accept is much the same for all. So a factor on the temperature is steered until that share is met.
/// </summary>
/// <param name="climbShare">The share of uphill moves to accept at heat 1. It falls in proportion to the heat.</param>
internal sealed class AdaptiveTemperature(double climbShare)
{
    /// <summary>How far one unexpected climb moves the factor.</summary>
    private const double Gain = 0.02;

    private double factor = 0.2;
    private double temperature;
    private int rises;
    private int climbs;

    /// <summary>The temperature for a batch of moves, given the size of a typical one.</summary>
    public double Begin(double heat, double unit)
    {
        rises = 0;
        climbs = 0;
        return temperature = heat * unit * factor;
    }

    /// <summary>
    /// Notes a proposed move, and passes its rise on. One that is slight for the temperature says nothing about it.
    /// </summary>
    public double Note(double rise, double tolerance)
    {
        var counts = rise > 0.1 * temperature && double.IsFinite(rise);
        rises += counts ? 1 : 0;
        climbs += counts && rise <= tolerance ? 1 : 0;
        return rise;
    }

    public void End(double heat) =>
        factor = Math.Clamp(factor * PortableMath.Exp(Gain * ((climbShare * heat * rises) - climbs)), 1e-3, 1e2);

    public void Persist(StateSerializer serializer) => serializer.Sync(ref factor);
}
