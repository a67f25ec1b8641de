using OrleansSched.Search.Lines;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Evolution;

/// <summary>Decodes chromosomes into a working schedule, and encodes that as an individual.</summary>
internal sealed class Decoder(LineKernel kernel)
{
    private readonly LineShop shop = kernel.Criteria.Problem.LineShop;
    private readonly int[] removed = new int[kernel.Criteria.Problem.Shop.JobCount];

    public Decoder(Problem problem)
        : this(LineKernel.For(new Criteria(problem)))
    {
    }

    public WorkingSchedule Working { get; } = new(kernel);

    /// <summary>
    /// Fills and evaluates the working schedule. A job on a machine that cannot run it goes to the next that can, and an order
    /// that misses a pin is repaired.
    /// </summary>
    public void Load(Chromosome chromosome)
    {
        if (shop.LineCount == 1 && Working.Line(0).Length == shop.JobCount)
        {
            chromosome.Genes.CopyTo(Working.Reorder(0));
        }
        else
        {
            Distribute(chromosome.Genes);
        }

        for (var operation = 0; shop.HasSpeedChoice && operation < Working.Levels.Length; operation++)
        {
            var machine = shop.Machines[shop.IsFlow ? operation % shop.StageCount : Working.LineOf(operation)];
            var wanted = chromosome.Levels.Length > 0 ? chromosome.Levels[operation] : machine.FastestLevel;
            Working.Levels[operation] = wanted % machine.LevelCount;
        }

        Working.EvaluateAll();
        for (var line = 0; shop.HasPinnedStarts && line < shop.LineCount; line++)
        {
            if (!kernel.Criteria.AreFeasible(Working.ValuesOf(line)))
            {
                PinRepair.AroundPins(shop, line, Working.Line(line).ToArray(), Working.Levels).CopyTo(Working.Reorder(line));
                Working.Evaluate(line);
            }
        }
    }

    public Individual ToIndividual()
    {
        var genes = new int[Chromosome.GeneCount(shop)];
        var at = 0;
        for (var line = 0; line < shop.LineCount; line++)
        {
            if (line > 0)
            {
                genes[at++] = shop.JobCount + line - 1;
            }

            Working.Line(line).CopyTo(genes.AsSpan(at));
            at += Working.Line(line).Length;
        }

        var violations = Working.IsFeasible ? 0 : Working.Totals[kernel.Criteria.Broken];
        return new(new(genes, shop.HasSpeedChoice ? [.. Working.Levels] : []), Working.Objectives.ToArray(), violations);
    }

    private void Distribute(int[] genes)
    {
        for (var each = 0; each < shop.LineCount; each++)
        {
            Working.Remove(each, 0, removed.AsSpan(0, Working.Line(each).Length));
        }

        var line = 0;
        foreach (var gene in genes)
        {
            if (gene >= shop.JobCount)
            {
                line++;
                continue;
            }

            var able = line;
            while (!shop.Machines[able].CanRun(gene))
            {
                able = (able + 1) % shop.LineCount;
            }

            Working.Insert(able, Working.Line(able).Length, [gene]);
        }
    }
}
