using OrleansSched.Search.Core;

namespace OrleansSched.Search.Graph;

/// <summary>
/// The population of a memetic search . It first gathers founders. From then on each child replaces a member, and members
/// must keep a distance that shrinks to 0 with the budget (Constantino and Segura), so they converge just as time runs out.
/// </summary>
internal sealed class ElitePopulation(GraphTables tables, Rng rng)
{
    /// <summary>Founders are gathered for this share of the budget. So the quicker a run is, the larger the population.</summary>
    private const double FoundingShare = 0.1;

    /// <summary>More members would not converge within seconds.</summary>
    private const int MostMembers = 20;

    /// <summary>The distance to keep at first, as a share of the mean distance among the founders.</summary>
    private const double InitialDistance = 0.4;

    /// <summary>A child has at least this share of each parent. Nearer to one, it would mostly return there.</summary>
    private const double LeastShare = 0.3;

    private readonly List<TimedElite> members = [];

    /// <summary>The mean distance among the founders; 0 while there may be more of those.</summary>
    private double spread;

    /// <summary>The schedule that is being made or improved.</summary>
    public TimedElite Child { get; private set; } = new(tables.Count);

    public int Count => members.Count;

    public double BestCost => members.Min(member => member.Cost);

    /// <summary>Whether the founders are complete, so that children are bred.</summary>
    public bool IsBreeding => spread > 0;

    /// <summary>Adds the child. Of two members that are too close the worse then leaves, or else the worst of all.</summary>
    public void Admit(double progress)
    {
        members.Insert(0, Child);
        if (!IsBreeding)
        {
            Child = new(tables.Count);
            if (members.Count > 1 && (progress >= FoundingShare || members.Count >= MostMembers))
            {
                spread = double.Epsilon + members.SelectMany((a, i) => members.Take(i).Select(b => Distance(a, b))).Average();
            }

            return;
        }

        var leaver = members.Index().Reverse().MaxBy(each => each.Item.Cost).Index;
        var least = InitialDistance * spread * (1 - progress);
        for (var a = 0; a < members.Count; a++)
        {
            for (var b = 0; b < a; b++)
            {
                var distance = Distance(members[a], members[b]);
                if (distance <= least)
                {
                    least = distance;
                    leaver = members[a].Cost >= members[b].Cost ? a : b;
                }
            }
        }

        Child = members[leaver];
        Child.Cost = double.PositiveInfinity;
        members.RemoveAt(leaver);
    }

    /// <summary>
    /// Makes the child from two random members. By path relinking, each operation lies at a weighted mean of its two times, so
    /// every pair that both have in one order keeps it. By job crossover, each job has all its times from one of them.
    /// </summary>
    public void Breed(bool isByJobs)
    {
        var first = rng.Next(members.Count);
        var one = members[first];
        var other = members[(first + rng.Between(1, members.Count - 1)) % members.Count];
        var share = LeastShare + ((0.5 - LeastShare) * rng.NextDouble());
        var parent = one;
        for (var operation = 0; operation < tables.Count; operation++)
        {
            if (!isByJobs || tables.Arcs[operation].Predecessor == tables.Count)
            {
                parent = rng.Chance(share) ? other : one;
            }

            Child.Assignments[operation] = parent.Assignments[operation];
            Child.Middles[operation] = isByJobs
                ? parent.Middles[operation]
                : one.Middles[operation] + (long)(share * (other.Middles[operation] - one.Middles[operation]));
        }
    }

    public void Persist(StateSerializer serializer)
    {
        serializer.Sync(ref spread);
        serializer.Sync(members, (ref member) =>
        {
            member ??= new(tables.Count);
            member.Persist(serializer);
        });
        Child.Persist(serializer);
    }

    private double Distance(TimedElite a, TimedElite b) => a.DistanceTo(b, machineChange: tables.MeanDuration);
}
