using OrleansSched.Search.Kernels;

namespace OrleansSched.Search.Populations;

/// <summary>Turns chromosomes into a draft, and the draft into an individual.</summary>
internal sealed class Decoder(LineKernel kernel)
{
    private readonly ScaledShop shop = kernel.Criteria.Problem.Shop;
    private readonly int[] removed = new int[kernel.Criteria.Problem.Shop.JobCount];

    public Decoder(Problem problem)
        : this(LineKernel.For(new Criteria(problem)))
    {
    }

    public Draft Draft { get; } = new(kernel);

    /// <summary>
    /// Fills and measures the draft. A job on a machine that cannot run it goes to the next that can, and an order that misses a
    /// pin is mended.
    /// </summary>
    public void Load(Chromosome chromosome)
    {
        if (shop.LineCount == 1 && Draft.Line(0).Length == shop.JobCount)
        {
            chromosome.Genes.CopyTo(Draft.Reorder(0));
        }
        else
        {
            Deal(chromosome.Genes);
        }

        for (var operation = 0; shop.HasSpeedChoice && operation < Draft.Levels.Length; operation++)
        {
            var machine = shop.Machines[shop.IsFlow ? operation % shop.StageCount : Draft.LineOf(operation)];
            var wanted = chromosome.Levels.Length > 0 ? chromosome.Levels[operation] : machine.FastestLevel;
            Draft.Levels[operation] = wanted % machine.LevelCount;
        }

        Draft.MeasureAll();
        for (var line = 0; shop.HasPinnedStarts && line < shop.LineCount; line++)
        {
            if (!kernel.Criteria.AreFeasible(Draft.ValuesOf(line)))
            {
                Weave.AroundPins(shop, line, Draft.Line(line).ToArray(), Draft.Levels).CopyTo(Draft.Reorder(line));
                Draft.Measure(line);
            }
        }
    }

    public Individual ToIndividual()
    {
        var (genes, at) = (new int[Chromosome.GeneCount(shop)], 0);
        for (var line = 0; line < shop.LineCount; line++)
        {
            if (line > 0)
            {
                genes[at++] = shop.JobCount + line - 1;
            }

            Draft.Line(line).CopyTo(genes.AsSpan(at));
            at += Draft.Line(line).Length;
        }

        var faults = Draft.IsFeasible ? 0 : Draft.Totals[kernel.Criteria.Broken];
        return new(new(genes, shop.HasSpeedChoice ? [.. Draft.Levels] : []), Draft.Objectives.ToArray(), faults);
    }

    private void Deal(int[] genes)
    {
        for (var each = 0; each < shop.LineCount; each++)
        {
            Draft.Remove(each, 0, removed.AsSpan(0, Draft.Line(each).Length));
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

            Draft.Insert(able, Draft.Line(able).Length, [gene]);
        }
    }
}
