using OrleansSched.Search.Core;

namespace OrleansSched.Search.Steering;

/// <summary>
/// Temperature control by the acceptance ratio: T = heat · unit · factor. No formula gives the right temperature for every shop
/// and objective, but the share of uphill moves to accept is much the same for all. So after each batch of moves
/// factor ← factor · exp(gain · (expected − accepted uphill moves)).
/// </summary>
/// <param name="climbShare">The share of uphill moves to accept at heat 1. It falls in proportion to the heat.</param>
internal sealed class AdaptiveTemperature(double climbShare)
{
    /// <summary>How far one unexpected acceptance moves the factor. More would adapt sooner, but follow noise.</summary>
    private const double Gain = 0.02;

    /// <summary>A first guess, on the cool side so that the start is not lost before the feedback corrects it.</summary>
    private const double InitialFactor = 0.2;

    /// <summary>These keep the factor from running away where no temperature gives the wanted ratio.</summary>
    private const double LeastFactor = 1e-3, MostFactor = 1e2;

    /// <summary>A rise below this share of the temperature nearly always passes, so it says nothing about it.</summary>
    private const double SlightRise = 0.1;

    private double factor = InitialFactor;
    private double temperature;
    private int uphillProposed;
    private int uphillAccepted;

    /// <summary>The temperature for a batch of moves, given the size of a typical one.</summary>
    public double Begin(double heat, double unit)
    {
        uphillProposed = 0;
        uphillAccepted = 0;
        temperature = heat * unit * factor;
        return temperature;
    }

    /// <summary>Counts a proposed move, and passes its rise on.</summary>
    public double Note(double rise, double tolerance)
    {
        var counts = rise > SlightRise * temperature && double.IsFinite(rise);
        uphillProposed += counts ? 1 : 0;
        uphillAccepted += counts && rise <= tolerance ? 1 : 0;
        return rise;
    }

    public void End(double heat)
    {
        var expected = climbShare * heat * uphillProposed;
        factor = Math.Clamp(factor * PortableMath.Exp(Gain * (expected - uphillAccepted)), LeastFactor, MostFactor);
    }

    public void Persist(StateSerializer serializer) => serializer.Sync(ref factor);
}
