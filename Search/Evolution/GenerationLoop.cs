using OrleansSched.Search.Core;

namespace OrleansSched.Search.Evolution;

/// <summary>
/// The generation loop of every population: select, cross, mutate, price, survive. A step makes one founder or two
/// children. A subclass says only who is fit and who survives.
/// </summary>
internal abstract class GenerationLoop(SearchContext context, Breeding breeding) : Strategy
{
    private readonly Decoder decoder = breeding.Kernel is { } kernel ? new(kernel) : new(context.Problem);
    private readonly List<Individual> children = [];

    // Immigrants wait for the next generation. The first are the schedules of earlier stages.
    private readonly List<Solution> arrivals = [.. Thinning.Evenly(context.Front.Solutions, Math.Max(1, breeding.Size / 2))];
    private List<Individual> parents = [];
    private int[] mates = [];
    private long generation;

    protected SearchContext Context => context;

    protected int Size => breeding.Size;

    protected Decoder Decoder => decoder;

    /// <summary>Whether every child is offered to the front as it is priced.</summary>
    protected virtual bool OffersEveryChild => true;

    /// <summary>Whether the population has nothing more to give. With a budget left, a new one is founded.</summary>
    protected virtual bool HasStalled => false;

    public sealed override void Step(EpochBudget budget)
    {
        if (parents.Count == 0)
        {
            AddChild(breeding.Variation.Founder(children.Count), null, budget);
        }
        else
        {
            Mate(parents[mates[children.Count]], parents[mates[children.Count + 1]], budget);
        }

        if (children.Count == Size)
        {
            EndGeneration(budget);
        }
    }

    public sealed override void ReceiveMigrants(IReadOnlyList<Solution> immigrants)
    {
        arrivals.InsertRange(0, immigrants);
        arrivals.RemoveRange(Math.Min(Size, arrivals.Count), Math.Max(0, arrivals.Count - Size));
    }

    public override void Persist(StateSerializer serializer)
    {
        Individual.Persist(serializer, parents);
        Individual.Persist(serializer, children);
        serializer.Sync(arrivals);
        serializer.Sync(ref mates);
        serializer.Sync(ref generation);
    }

    /// <summary>A cost of 0 or more for each member; lower is fitter.</summary>
    protected abstract double[] Costs(List<Individual> members);

    /// <summary>The next generation, as a new list. The founders have no parents.</summary>
    protected abstract List<Individual> Survivors(List<Individual> parents, List<Individual> children);

    private void Mate(Individual mother, Individual father, EpochBudget budget)
    {
        var (first, second) = context.Rng.Chance(breeding.CrossoverRate)
            ? breeding.Variation.Cross(mother.Chromosome, father.Chromosome)
            : (mother.Chromosome, father.Chromosome);
        AddChild(Mutated(first), mother, budget);
        if (children.Count < Size)
        {
            AddChild(Mutated(second), father, budget);
        }
    }

    private Chromosome Mutated(Chromosome chromosome)
    {
        for (var chances = breeding.MutatesPerGene ? chromosome.Genes.Length : 1; chances > 0; chances--)
        {
            chromosome = context.Rng.Chance(breeding.MutationRate) ? breeding.Variation.Mutate(chromosome) : chromosome;
        }

        return chromosome;
    }

    private void AddChild(Chromosome chromosome, Individual? parent, EpochBudget budget)
    {
        // A mere copy counts too, as in the literature, where evaluations are population times generations.
        budget.Spend(1);
        if (ReferenceEquals(chromosome, parent?.Chromosome))
        {
            children.Add(parent);
            return;
        }

        decoder.Load(chromosome);
        breeding.Improve?.Invoke(decoder.Working, budget);
        if (OffersEveryChild || context.Front.Solutions.Count == 0)
        {
            decoder.Working.OfferTo(context);
        }

        children.Add(decoder.ToIndividual());
    }

    private void EndGeneration(EpochBudget budget)
    {
        parents = Survivors(parents, children);
        children.Clear();
        if (!budget.IsBounded)
        {
            generation++;
        }

        // The founders are generation 0, and do not count.
        if (!budget.IsBounded && (generation > breeding.Generations || HasStalled))
        {
            Outcome = Outcome.Stopped;
        }
        else if (HasStalled)
        {
            parents.Clear();
        }
        else
        {
            if (arrivals.Count > 0)
            {
                Replacement.OfWorst(parents, Costs(parents), arrivals.Select(ToIndividual));
                arrivals.Clear();
            }

            mates = breeding.Selection(Costs(parents), Size + (Size % 2), context.Rng);
        }
    }

    private Individual ToIndividual(Solution immigrant)
    {
        decoder.Working.Load(immigrant.Schedule);
        return decoder.ToIndividual();
    }
}
