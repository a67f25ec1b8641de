namespace OrleansSched.Search.Bounds;

/// <summary>A makespan bound for parallel machines: the dual of the linear programme that may split jobs between them.</summary>
/// <remarks>
/// Give each machine a price for its time. All the work costs at least each job's cheapest block, and the machines must have sold
/// that much by the end. Any prices give a bound; raising those of the overloaded machines finds good ones.
/// </remarks>
internal static class SharedLoad
{
    /// <summary>The blocks priced over all rounds, which keeps the largest shops to some tens of milliseconds.</summary>
    private const int MostPricings = 12_000_000;

    /// <summary>The rounds of subgradient ascent. The prices hardly move after that.</summary>
    private const int MostRounds = 200;

    /// <summary>
    /// The most that the first round changes a price by, as a share of it. Later steps shrink quadratically to 0.
    /// </summary>
    private const double FirstStep = 0.5;

    /// <summary>The highest price in whole numbers. Rounding to this grid costs the bound next to nothing.</summary>
    private const int HighestPrice = 1 << 24;

    public static long Makespan(LineShop shop, IReadOnlyList<SetupLowerBound> setups)
    {
        var blocks = new long[shop.JobCount][];
        for (var job = 0; job < blocks.Length; job++)
        {
            blocks[job] = new long[shop.MachineCount];
            for (var m = 0; m < shop.MachineCount; m++)
            {
                var machine = shop.Machines[m];
                blocks[job][m] = machine.CanRun(job)
                    ? setups[m].Following[job] + machine.Duration(job, machine.FastestLevel)
                    : -1;
            }
        }

        var prices = Prices(blocks, shop.MachineCount);
        var cost = setups.Select((least, m) => (Int128)prices[m] * Math.Min(0, least.FirstExtra)).Aggregate((a, b) => a + b);
        foreach (var row in blocks)
        {
            var cheapest = Int128.MaxValue;
            for (var m = 0; m < row.Length; m++)
            {
                cheapest = row[m] < 0 ? cheapest : Int128.Min(cheapest, Math.BigMul(prices[m], row[m]));
            }

            cost += cheapest;
        }

        return Availability.Earliest(shop, time => cost <= shop.Machines
            .Select((machine, m) => (Int128)prices[m] * Availability.Before(machine.Calendar, time)).Aggregate((a, b) => a + b));
    }

    /// <summary>Floating point only chooses the prices; the bound is computed exactly from them.</summary>
    private static long[] Prices(long[][] blocks, int machines)
    {
        double[] prices = [.. Enumerable.Repeat(1.0, machines)];
        var best = prices;
        var rounds = Math.Clamp(MostPricings / blocks.Length / machines, 1, MostRounds);
        var highest = 0.0;
        for (var round = 0; round < rounds; round++)
        {
            var loads = Loads(blocks, prices);
            var mean = loads.Zip(prices, (load, price) => load * price).Sum() / prices.Sum();
            if (mean > highest)
            {
                best = prices;
                highest = mean;
            }

            var step = FirstStep * (rounds - round) * (rounds - round) / rounds / rounds;
            prices = [.. prices.Select((price, m) => price * (1 + (step * (loads[m] - mean) / Math.Max(1, loads[m] + mean))))];
        }

        var dearest = best.Max();
        return [.. best.Select(price => (long)Math.Round(price / dearest * HighestPrice))];
    }

    private static double[] Loads(long[][] blocks, double[] prices)
    {
        var loads = new double[prices.Length];
        foreach (var row in blocks)
        {
            var chosen = 0;
            var least = double.MaxValue;
            for (var m = 0; m < row.Length; m++)
            {
                if (row[m] >= 0 && row[m] * prices[m] < least)
                {
                    chosen = m;
                    least = row[m] * prices[m];
                }
            }

            loads[chosen] += row[chosen];
        }

        return loads;
    }
}
