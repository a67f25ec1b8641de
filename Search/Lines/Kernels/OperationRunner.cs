using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Lines;

/// <summary>Numbers the fields of <see cref="OperationSums{TValue}"/>.</summary>
internal static class OperationSums
{
    public const int None = -1, Setups = 0, Energy = 1, Cost = 2, Broken = 3, Count = 4;

    /// <summary>The number of a criterion's sum; <see cref="None"/> if the lanes keep none for it.</summary>
    public static int IndexOf(Criterion criterion) => criterion.Function switch
    {
        SetupTimeObjective => Setups,
        EnergyObjective => Energy,
        EnergyCostObjective => Cost,
        null => Broken,
        _ => None,
    };
}

/// <summary>The sums over operations that an <see cref="OperationRunner{T, TLanes}"/> keeps.</summary>
internal struct OperationSums<TValue>
{
    public TValue Setups;
    public TValue Energy;
    public TValue Cost;
    public TValue Broken;
}

/// <summary>
/// Runs operations on one machine in every lane at once, with all the shop's rules. The lanes' clocks stay close together,
/// so only the few closed periods and price steps between the slowest and the fastest lane need a look.
/// </summary>
internal struct OperationRunner<T, TLanes>
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    where TLanes : unmanaged, ILanes<TLanes, T>
{
    /// <summary>When the machine is free.</summary>
    public TLanes MachineFree;
    public OperationSums<TLanes> Sums;

    private readonly ShopTables<T> shop;
    private readonly MachineTables<T> machine;

    // Every lane is past the closed periods and pauses before these, and has reached this price step.
    private int period;
    private int pause;
    private int step;

    /// <summary>Begins with each lane's clock, the earliest of which is <paramref name="earliest"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public OperationRunner(ShopTables<T> shop, MachineTables<T> machine, TLanes machineFree, T earliest)
    {
        this.shop = shop;
        this.machine = machine;
        MachineFree = machineFree;
        period = machine.IsEverClosed ? LastUpTo(machine.ClosedTo, earliest) : 0;
        pause = machine.Pauses is { } pauses ? LastUpTo(pauses.Tos, earliest) : 0;
        step = shop.CountsCost ? LastUpTo(shop.PriceFroms, earliest) : 0;
    }

    /// <summary>
    /// Runs one job, and returns its end. Lanes outside <paramref name="active"/> keep their clock and their sums.
    /// </summary>
    /// <param name="jobReady">When the job arrives.</param>
    /// <param name="setup">Its setup.</param>
    /// <param name="operation">Its index in the machine's durations.</param>
    /// <param name="follows">The lanes in which the machine has run a job before.</param>
    /// <param name="active">The lanes in which it runs.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLanes Run(TLanes jobReady, TLanes setup, int operation, TLanes follows, TLanes active)
    {
        var duration = machine.Durations[operation];
        var power = shop.CountsEnergy ? machine.Powers[operation] : T.Zero;
        var ready = shop.IsAnticipatory ? MachineFree : TLanes.Max(MachineFree, jobReady);
        if (machine.HasHolds)
        {
            ready = TLanes.Max(ready, TLanes.All(machine.NotBefore[operation]));
            jobReady = TLanes.Max(jobReady, TLanes.All(machine.PinnedStarts[operation]));
        }

        Sums.Setups += setup & active;
        var begin = TLanes.Max(ready, jobReady - setup);
        var broken = default(TLanes);
        TLanes end, work;
        if (machine.Pauses is { } pauses && machine.CanPause[operation])
        {
            while (!TLanes.AnyGreater(TLanes.All(pauses.Tos[pause]), MachineFree))
            {
                pause++;
            }

            // From here on the operation counts as unbroken, and its pauses as a correction to that.
            var paused = pauses.Place(pause, ready, jobReady, setup, duration, power);
            begin = paused.Begin;
            setup = paused.Start - paused.Begin;
            end = paused.End;
            work = (end - paused.Start) * TLanes.All(power);
            Sums.Energy += paused.Energy & active;
            Sums.Cost += paused.Cost & active;
        }
        else
        {
            var length = setup + TLanes.All(duration);
            if (machine.IsEverClosed)
            {
                broken = TLanes.Greater(length, TLanes.All(machine.Window));
                begin = Fit(begin, TLanes.Select(broken, default, length));
            }

            end = begin + length;
            work = TLanes.All(duration * power);
        }

        if (machine.HasHolds && machine.PinnedStarts[operation] >= T.Zero)
        {
            broken = TLanes.Select(broken, broken, TLanes.Greater(begin + setup, TLanes.All(machine.PinnedStarts[operation])));
        }

        Sums.Broken -= broken & active;
        if (shop.CountsEnergy)
        {
            var gap = (begin - MachineFree) & follows;
            var isOff = TLanes.Greater(gap, TLanes.All(machine.LongestIdle));
            var energy = TLanes.Select(isOff, TLanes.All(machine.ShutdownEnergy), gap * TLanes.All(machine.IdlePower))
                + (setup * TLanes.All(machine.SetupPower)) + work;
            Sums.Energy += energy & active;
            if (shop.CountsCost)
            {
                while (!TLanes.AnyGreater(TLanes.All(shop.PriceFroms[step + 1]), MachineFree))
                {
                    step++;
                }

                var cost = energy * TLanes.All(shop.Prices[step]);
                if (TLanes.AnyGreater(end, TLanes.All(shop.PriceFroms[step + 1] - T.One)))
                {
                    cost += Surcharge(shop, machine, step + 1, gap, isOff, begin, setup, end, power);
                }

                Sums.Cost += cost & active;
            }
        }

        MachineFree = TLanes.Select(active, end, MachineFree);
        return end;
    }

    private static int LastUpTo(T[] sorted, T time)
    {
        var low = 0;
        var high = sorted.Length - 1;
        while (high - low > 1)
        {
            var middle = (low + high) / 2;
            if (sorted[middle] > time)
            {
                high = middle;
            }
            else
            {
                low = middle;
            }
        }

        return low;
    }

    /// <summary>Each change of price, from <paramref name="next"/> on, applies to the energy that is used after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static TLanes Surcharge(
        ShopTables<T> shop, MachineTables<T> machine, int next, TLanes gap, TLanes isOff, TLanes begin, TLanes setup, TLanes end,
        T power)
    {
        TLanes surcharge = default;
        for (; next < shop.Prices.Length && TLanes.AnyGreater(end, TLanes.All(shop.PriceFroms[next] - T.One)); next++)
        {
            var from = TLanes.All(shop.PriceFroms[next]);
            var afterBegin = TLanes.Max(begin, from);
            var afterStart = TLanes.Max(begin + setup, from);
            var restart = TLanes.Select(TLanes.Greater(from, begin), default, TLanes.All(machine.ShutdownEnergy));
            var energy = TLanes.Select(
                isOff, restart, (afterBegin - TLanes.Max(begin - gap, from)) * TLanes.All(machine.IdlePower))
                + ((afterStart - afterBegin) * TLanes.All(machine.SetupPower))
                + ((TLanes.Max(end, from) - afterStart) * TLanes.All(power));
            surcharge += energy * TLanes.All(shop.Prices[next] - shop.Prices[next - 1]);
        }

        return surcharge;
    }

    /// <summary>The earliest time from <paramref name="begin"/> on at which a length overlaps no closed period.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TLanes Fit(TLanes begin, TLanes length)
    {
        var froms = machine.ClosedFrom;
        var tos = machine.ClosedTo;
        while (!TLanes.AnyGreater(TLanes.All(tos[period]), MachineFree))
        {
            period++;
        }

        for (var i = period; TLanes.AnyGreater(begin + length, TLanes.All(froms[i])); i++)
        {
            var overlaps = TLanes.Greater(begin + length, TLanes.All(froms[i]));
            begin = TLanes.Select(overlaps, TLanes.Max(begin, TLanes.All(tos[i])), begin);
        }

        return begin;
    }
}
