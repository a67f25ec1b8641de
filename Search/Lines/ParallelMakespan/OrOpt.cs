using System.Runtime.CompilerServices;
using OrleansSched.Search.Core;

namespace OrleansSched.Search.Lines;

/// <summary>Lets two neighbouring runs of one machine trade places, which replaces three setups and reverses nothing.</summary>
internal static class OrOpt
{
    /// <summary>The most second cuts that are followed up, which bounds the work where many setups are equally short.</summary>
    private const int MostTries = 6;

    /// <summary>Makes the best such move for a random first cut. Returns false if none can stay within the tolerance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Make(LoadBalance balance, double tolerance, Rng rng, EpochBudget budget)
    {
        var m = balance.DrawMachine(rng);
        var machine = balance[m];
        var count = machine.Count;
        var waste = balance.Waste(m);
        var allowed = tolerance + (balance.WasteWeight * waste);
        var a = rng.Next(count + 1);
        var start = rng.Next(count);
        var least = double.MaxValue;
        var cutB = 0;
        var cutC = 0;
        var tries = 0;
        for (var step = 0; step < count && tries < MostTries; step++)
        {
            var b = start + step - (start + step < count ? 0 : count);
            if (b == a || b == a - 1)
            {
                continue;
            }

            // Lin and Kernighan's gain criterion: go on only where the first new setup gains.
            var first = machine.Setup(a - 1, b) - machine.SetupAt(a);
            if (first > allowed)
            {
                continue;
            }

            // The cuts follow each other round the line: a, b, c.
            tries++;
            for (var c = b + 1; c <= (b > a ? count + a : a - 1); c++)
            {
                var cut = c > count ? c - count - 1 : c;
                var change =
                    first + machine.Setup(b - 1, cut) - machine.SetupAt(b) + machine.Setup(cut - 1, a) - machine.SetupAt(cut);
                if (change > allowed)
                {
                    continue;
                }

                // Where time is lost before a break, a move with longer setups may be the one that saves it.
                var score = change - (waste > 0 ? allowed * rng.NextDouble() : 0);
                if (score < least)
                {
                    least = score;
                    cutB = b;
                    cutC = cut;
                }
            }
        }

        budget.Spend(1 + (tries * count / 2));
        if (least < double.MaxValue)
        {
            var low = Math.Min(a, Math.Min(cutB, cutC));
            var high = Math.Max(a, Math.Max(cutB, cutC));
            balance.Touch(m).Rotate(low, a + cutB + cutC - low - high, high);
        }

        return least < double.MaxValue;
    }
}
