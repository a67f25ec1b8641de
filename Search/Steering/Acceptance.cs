using OrleansSched.Search.Core;

namespace OrleansSched.Search.Steering;

internal interface IAcceptance
{
    /// <summary>
    /// The greatest rise in cost that the next move may bring. It is drawn first, so that pricing can stop early.
    /// </summary>
    static abstract double Tolerance(double temperature, Rng rng);
}

/// <summary>
/// A rise is accepted with the chance exp(−rise / temperature), rounded to a 4,096th, which spares the logarithm.
/// </summary>
internal readonly struct Metropolis : IAcceptance
{
    public static double Tolerance(double temperature, Rng rng) => temperature * rng.Exponential();
}

/// <summary>A rise is accepted with exactly the chance exp(−rise / temperature).</summary>
internal readonly struct ExactMetropolis : IAcceptance
{
    public static double Tolerance(double temperature, Rng rng) => temperature * -PortableMath.Log(1 - rng.NextDouble());
}
