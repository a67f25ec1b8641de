using System.Numerics;
using System.Runtime.CompilerServices;

namespace OrleansSched.Search.Lines;

/// <summary>An operation that may pause, in every lane.</summary>
internal struct PausedOperation<TLanes>
{
    public TLanes Begin;
    public TLanes Start;
    public TLanes End;

    /// <summary>What its pauses add as gaps, less what working through them would take.</summary>
    public TLanes Energy;
    public TLanes Cost;
}

/// <summary>A machine's pauses up to the horizon, each with what it costs as a gap, and then a sentinel.</summary>
internal sealed class PauseTable<T>
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    private readonly T[] froms;
    private readonly T[] energies = [], costs = [], areas = [];
    private readonly T setupPower;

    public PauseTable(Problem problem, int machine, bool withEnergy)
    {
        var shop = problem.LineShop;
        var pauses = new List<(long From, long To)>();
        var calendar = shop.Machines[machine].Calendar;
        for (var pause = calendar.NextPause(0); pause is var (from, to) && from < shop.Horizon; pause = calendar.NextPause(to))
        {
            pauses.Add((from, Math.Min(to, shop.Horizon)));
        }

        froms = [.. Column((from, _) => from), T.MaxValue];
        Tos = [.. Column((_, to) => to), T.MaxValue];
        if (withEnergy)
        {
            var energy = shop.Energy.Machines[machine];
            setupPower = T.CreateSaturating(energy.Setup);
            energies = Column((from, to) => energy.Gap(to - from));
        }

        if (problem.Functions.OfType<EnergyCostObjective>().FirstOrDefault() is { } cost)
        {
            costs = Column((from, to) => cost.Term(new ScheduledOperation(0, machine, 0, from, to, to, to)));
            areas = Column((from, to) => shop.Energy.Prices.AreaUpTo(to) - shop.Energy.Prices.AreaUpTo(from));
        }

        T[] Column(Func<long, long, long> value) => [.. pauses.Select(pause => T.CreateTruncating(value(pause.From, pause.To)))];
    }

    public T[] Tos { get; }

    /// <summary>
    /// Takes the pauses out of the time line, places the operation as on a machine that is always open, and puts them back.
    /// </summary>
    /// <param name="first">Every lane is ready only after the pauses before this one.</param>
    /// <param name="ready">The operation begins no sooner.</param>
    /// <param name="jobReady">Its processing starts no sooner.</param>
    /// <param name="setup">Its setup.</param>
    /// <param name="duration">Its processing, which takes some time.</param>
    /// <param name="power">The power of that.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public PausedOperation<TLanes> Place<TLanes>(int first, TLanes ready, TLanes jobReady, TLanes setup, T duration, T power)
        where TLanes : unmanaged, ILanes<TLanes, T>
    {
        jobReady = TLanes.Max(jobReady, ready);
        var openReady = ready;
        var openJobReady = jobReady;
        for (var i = first; TLanes.AnyGreater(jobReady, TLanes.All(froms[i])); i++)
        {
            var from = TLanes.All(froms[i]);
            var to = TLanes.All(Tos[i]);
            openReady -= TLanes.Max(TLanes.Min(ready, to), from) - from;
            openJobReady -= TLanes.Max(TLanes.Min(jobReady, to), from) - from;
        }

        var start = TLanes.Max(openReady + setup, openJobReady);
        var begin = start - setup;
        var end = start + TLanes.All(duration);
        TLanes energy = default, cost = default;
        for (var i = first; TLanes.AnyGreater(end, TLanes.All(froms[i])); i++)
        {
            // Work may end as the machine closes, but it cannot begin then.
            var from = TLanes.All(froms[i]);
            var length = TLanes.All(Tos[i] - froms[i]);
            var hasBegun = TLanes.Greater(from, begin);
            var hasStarted = TLanes.Greater(from, start);
            var goesOn = TLanes.Greater(end, from);
            begin = TLanes.Select(hasBegun, begin, begin + length);
            start = TLanes.Select(hasStarted, start, start + length);
            end += length & goesOn;
            if (energies.Length > 0)
            {
                energy += Change(energies[i], Tos[i] - froms[i], hasStarted, power) & hasBegun & goesOn;
                cost += costs.Length > 0 ? Change(costs[i], areas[i], hasStarted, power) & hasBegun & goesOn : default;
            }
        }

        return new() { Begin = begin, Start = start, End = end, Energy = energy, Cost = cost };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TLanes Change<TLanes>(T asGap, T extent, TLanes isProcessing, T power)
        where TLanes : unmanaged, ILanes<TLanes, T> =>
            TLanes.Select(isProcessing, TLanes.All(asGap - (extent * power)), TLanes.All(asGap - (extent * setupPower)));
}
