using OrleansSched.Search.Core;

namespace OrleansSched.Search.Graph;

/// <summary>
/// A rule of the family of apparent tardiness cost with setups (Lee, Bhaskaran and Pinedo). The operation with the least <c>slack
/// / (look-ahead · p̄) − ln(w / p) + (setup weight · setup + idle weight · idle time) / p̄</c> goes next, where p̄ is the mean
/// duration. With no due dates the slack is against one common date, which gives most work remaining.
/// </summary>
/// <param name="LookAhead">The slack, in mean durations, that counts as much as a factor of e in weight.</param>
/// <param name="FlowAllowance">The time that a later step is expected to take, as a multiple of its duration.</param>
/// <param name="SetupWeight">What a setup costs.</param>
/// <param name="IdleWeight">What it costs to keep a machine waiting for an operation.</param>
/// <param name="Noise">The mean of a random term, drawn once for each job.</param>
internal readonly record struct DispatchingRule(
    double LookAhead, double FlowAllowance, double SetupWeight, double IdleWeight, double Noise)
{
    public static DispatchingRule Usual { get; } = new(LookAhead: 5, FlowAllowance: 2, SetupWeight: 6, IdleWeight: 6, Noise: 0);

    public static DispatchingRule Random(Rng rng) => Usual.Near(rng, spread: 10) with { Noise = rng.Exponential() };

    /// <summary>A rule whose parameters differ from these by up to a factor.</summary>
    public DispatchingRule Near(Rng rng, double spread)
    {
        return new(Vary(LookAhead), Vary(FlowAllowance), Vary(SetupWeight), Vary(IdleWeight), Noise);

        double Vary(double value) =>
            rng.Chance(0.5) ? value : PortableMath.Interpolate(value / spread, value * spread, rng.NextDouble());
    }
}
