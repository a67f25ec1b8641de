using System.Diagnostics;
using System.Runtime.CompilerServices;
using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Lines;

/// <summary>Finds places for jobs that are out of a working schedule, by the scalarised cost of their insertions.</summary>
internal sealed class InsertionEvaluator
{
    /// <summary>With more machines than this, a job is tried on its quickest ones and a few others.</summary>
    private const int MostLines = 12;

    /// <summary>A place this many temperatures above the cheapest would win less than one draw in a thousand: e⁻⁷.</summary>
    private const double CutoffTemperatures = 7;

    private readonly Rng rng;
    private readonly LineShop shop;
    private readonly double[] costs;
    private readonly long[] chosenValues;

    /// <summary>
    /// How far along its line each job was when it was lifted. One that has had no place yet belongs near the end.
    /// </summary>
    private readonly double[] homes;
    private int chosenLine;
    private int chosenPosition;
    private int chosenLevel;

    /// <summary>The chosen place's cost less its noise.</summary>
    private double chosenScore;

    public InsertionEvaluator(SearchContext context, bool withExcesses = true)
    {
        rng = context.Rng;
        shop = context.LineShop;
        Criteria = new Criteria(context.Problem, withExcesses);
        Working = new WorkingSchedule(LineKernel.For(Criteria));
        Scalarization = new ScalarizingFunction(Criteria);
        Choices = MachineChoices.Of(context.Problem);
        homes = [.. Enumerable.Repeat(1.0, shop.JobCount)];
        costs = new double[shop.JobCount + 1];
        chosenValues = new long[Criteria.Count];
    }

    public Criteria Criteria { get; }

    public WorkingSchedule Working { get; }

    public ScalarizingFunction Scalarization { get; }

    public MachineChoices Choices { get; }

    /// <summary>The schedule's cost with the jobs at the chosen place; infinite while none is chosen.</summary>
    public double Cost { get; private set; }

    /// <summary>Begins a choice among places.</summary>
    public void Begin()
    {
        Cost = double.PositiveInfinity;
        chosenScore = double.PositiveInfinity;
    }

    /// <summary>
    /// Prices a range of positions on a line, and chooses among them and the place chosen so far. At temperature 0 the
    /// cheapest wins, and ties go to a random one. Above it, Gumbel noise makes the choice a draw by Boltzmann's weights.
    /// The position <paramref name="barred"/> is never chosen.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Consider(
        int line, ReadOnlySpan<int> segment, int first, int count, EpochBudget budget, double temperature = 0, int barred = -1)
    {
        var priced = costs.AsSpan(0, count);
        Working.Kernel.PriceInsertions(line, Working.Line(line), segment, Working.Levels, first, count);
        priced.Clear();
        for (var c = 0; c < Criteria.Count; c++)
        {
            if (Scalarization.Counts(c))
            {
                Scalarization.AddTerms(c, Working.Without(line, c), Working.Kernel.Prices(c), priced);
            }
        }

        budget.Spend(count);
        if (barred >= first && barred < first + count)
        {
            priced[barred - first] = double.PositiveInfinity;
        }

        var least = double.MaxValue;
        foreach (var cost in priced)
        {
            least = double.MinNative(least, cost);
        }

        var cutoff = least + (CutoffTemperatures * temperature);
        var chosen = -1;
        var start = rng.Next(count);
        for (var step = 0; step < count; step++)
        {
            var i = start + step - (start + step < count ? 0 : count);
            if (priced[i] > cutoff)
            {
                continue;
            }

            var score = priced[i] - (temperature > 0 ? temperature * rng.Gumbel() : 0);
            if (score < chosenScore)
            {
                chosenScore = score;
                chosen = i;
            }
        }

        if (chosen >= 0)
        {
            chosenLine = line;
            chosenPosition = first + chosen;
            Cost = priced[chosen];
            chosenLevel = Working.Levels[segment[0] * shop.StageCount];
            for (var c = 0; c < chosenValues.Length; c++)
            {
                chosenValues[c] = Working.Kernel.Prices(c)[chosen];
            }
        }
    }

    /// <summary>Puts the jobs at the chosen place.</summary>
    public void Commit(ReadOnlySpan<int> segment)
    {
        Working.Levels[segment[0] * shop.StageCount] = chosenLevel;
        Working.Insert(chosenLine, chosenPosition, segment);
        Working.SetValues(chosenLine, chosenValues);
        Debug.Assert(Working.HasTrueValues(chosenLine), "An insertion did not give its predicted values.");
    }

    /// <summary>
    /// Puts a job at its cheapest place, and outside a flow shop at its cheapest speed. Every line must be evaluated, unless
    /// there is only one.
    /// </summary>
    public void PlaceBest(int job, EpochBudget budget)
    {
        Begin();
        var lines = Choices.Of(job);
        for (var i = 0; i < Math.Min(lines.Length, MostLines); i++)
        {
            var line = lines[lines.Length <= MostLines || i < MostLines / 2 ? i : rng.Between(MostLines / 2, lines.Length - 1)];
            for (var level = 0; level < (shop.IsFlow ? 1 : shop.Machines[line].LevelCount); level++)
            {
                if (!shop.IsFlow)
                {
                    Working.Levels[job] = level;
                }

                var (first, count) = Window.Around(homes[job], Working.FirstOpen(line, job), Working.Line(line).Length + 1);
                Consider(line, [job], first, count, budget);
            }
        }

        Commit([job]);
    }

    /// <summary>Takes a job out, and leaves the schedule as <see cref="PlaceBest"/> needs it.</summary>
    public void Lift(int job)
    {
        var line = Working.LineOf(job);
        var position = Working.PositionOf(job);
        homes[job] = (double)position / Working.Line(line).Length;
        Working.Remove(line, position, stackalloc int[1]);
        if (shop.LineCount > 1)
        {
            Working.Evaluate(line);
        }
    }
}
