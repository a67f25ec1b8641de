using OrleansSched.Search.Core;

namespace OrleansSched.Search.Steering;

/// <summary>A cooling schedule in closed form, so that it can be stretched over a number of moves or over a time.</summary>
internal interface ICooling
{
    /// <summary>The temperature after a share of the chain, from 0 to 1.</summary>
    double Temperature(double progress);
}

/// <summary>No cooling, for a caller that sets the temperature of each batch of moves itself.</summary>
internal sealed record SteadyTemperature(double Value) : ICooling
{
    public double Temperature(double progress) => Value;
}

/// <summary>T ← q·T after each plateau, for as long as T is above the last temperature.</summary>
internal sealed record PlateauCooling(double First, double Last, double Factor) : ICooling
{
    public long Plateaus { get; } = Math.Max(1, (long)Math.Ceiling(PortableMath.Log(Last / First) / PortableMath.Log(Factor)));

    public double Temperature(double progress) =>
        First * PortableMath.Pow(Factor, Math.Min(Plateaus - 1, Math.Floor(progress * Plateaus)));
}

/// <summary>Lundy and Mees: T ← T / (1 + r·T) adds r to 1 / T at every move, so 1 / T is linear in the progress.</summary>
internal sealed record LundyMeesCooling(double First, double Last) : ICooling
{
    public double Temperature(double progress) => 1 / (((1 - progress) / First) + (progress / Last));
}
