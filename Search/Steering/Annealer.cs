using System.Diagnostics;
using System.Runtime.CompilerServices;
using OrleansSched.Search.Core;

namespace OrleansSched.Search.Steering;

/// <summary>
/// A current solution and the moves from it. As a struct it gets its own copy of the loop, with its calls inlined.
/// </summary>
internal interface IWalk
{
    /// <summary>
    /// Draws a move and returns by how much it raises the cost. It may stop pricing as soon as it knows that the rise
    /// exceeds <paramref name="tolerance"/>, and return any value that does.
    /// </summary>
    double Propose(double tolerance);

    /// <summary>Makes the proposed move.</summary>
    void Accept();

    /// <summary>Forgets the proposed move, and undoes whatever pricing it changed.</summary>
    void Reject();

    /// <summary>
    /// Recomputes the cost from scratch, and says whether the move just accepted changed it as <see cref="Propose"/> predicted.
    /// Only debug builds ask. It draws no random number, and changes nothing that the search depends on.
    /// </summary>
    bool ChangedAsPredicted(double rise);
}

/// <summary>The loop of every annealing chain. It keeps no state: a chain's progress says how cool it is.</summary>
/// <typeparam name="TAcceptance">Which rises a temperature allows.</typeparam>
internal static class Annealer<TAcceptance>
    where TAcceptance : struct, IAcceptance
{
    /// <summary>Tries some moves at one temperature.</summary>
    public static void Run<TWalk>(ref TWalk walk, double temperature, Rng rng, int moves)
        where TWalk : IWalk, allows ref struct => Run(ref walk, new SteadyTemperature(temperature), rng, moves, 0);

    /// <summary>Tries some moves. The caller spends what they price.</summary>
    /// <param name="walk">The solution and its moves.</param>
    /// <param name="cooling">The temperature for a progress.</param>
    /// <param name="rng">The search's generator.</param>
    /// <param name="moves">How many to try.</param>
    /// <param name="progress">The share of the chain that is done before the first.</param>
    /// <param name="stride">What each move adds to that. With 0 the temperature is computed once.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run<TWalk>(ref TWalk walk, ICooling cooling, Rng rng, int moves, double progress, double stride = 0)
        where TWalk : IWalk, allows ref struct
    {
        double temperature = 0;
        for (var move = 0; move < moves; move++)
        {
            if (move == 0 || stride > 0)
            {
                temperature = cooling.Temperature(Math.Min(1, progress + (move * stride)));
            }

            var tolerance = TAcceptance.Tolerance(temperature, rng);
            var rise = walk.Propose(tolerance);
            if (rise <= tolerance)
            {
                walk.Accept();
                Debug.Assert(walk.ChangedAsPredicted(rise), "An accepted move did not change the cost as predicted.");
            }
            else
            {
                walk.Reject();
            }
        }
    }
}
