namespace OrleansSched.Tests;

/// <summary>
/// Seeded instances of all four shops whose lines are not independent, with each ingredient on or off at random. Deadlines and
/// pins are taken from one of their schedules, so every instance is feasible. Setups ignore the triangle inequality.
/// </summary>
internal static class RandomGraphShops
{
    private const int MostAttempts = 1000;

    /// <inheritdoc cref="WithWitness"/>
    public static Problem Problem(
        int seed,
        int mostOperations,
        Ingredients without = Ingredients.None,
        ShopKind? shop = null,
        int mostMachines = 3,
        Func<Instance, Instance>? adjust = null) =>
        WithWitness(seed, mostOperations, without, shop, mostMachines, adjust).Problem;

    /// <summary>A feasible graph shop.</summary>
    /// <param name="seed">It decides all that the other arguments leave open.</param>
    /// <param name="mostOperations">It has about half as many operations or more. At least 2.</param>
    /// <param name="without">What to leave out.</param>
    /// <param name="shop">Its kind; by default half of them have routes.</param>
    /// <param name="mostMachines">At least 2.</param>
    /// <param name="adjust">Changes the instance before it gets its deadlines and pins: its objectives, say.</param>
    public static (Problem Problem, Schedule Witness) WithWitness(
        int seed,
        int mostOperations,
        Ingredients without = Ingredients.None,
        ShopKind? shop = null,
        int mostMachines = 3,
        Func<Instance, Instance>? adjust = null)
    {
        var random = new Random(seed);
        for (var attempt = 0; ; attempt++)
        {
            var draw = new GraphShopDraw(random, ~without, shop, mostOperations, mostMachines);
            if (Unconstrained(draw, adjust, isLastAttempt: attempt == MostAttempts) is { } free
                && Feasible(free.Shop, random) is { } schedule
                && Constrained(free, schedule, draw) is { Problem.Shop: not LineShop } drawn)
            {
                return drawn;
            }

            Assert.True(attempt < MostAttempts, "These switches leave no graph shop.");
        }
    }

    /// <summary>
    /// A random choice of machines, speeds and an order that respects precedence, timed by the serial scheme. Where waiting is
    /// allowed, some operations are held back. It may break a rule: see <see cref="RandomSchedule.IsValid"/>.
    /// </summary>
    public static RandomSchedule Schedule(ScaledShop shop, Random random)
    {
        var table = shop.Operations;
        var scheduler = new SerialScheduler(shop);
        var slots = new Slot[table.Count];
        var ready = Enumerable.Range(0, table.Count).Where(scheduler.IsReady).ToList();
        var holds = shop.Instance.Waiting && random.Next(2) == 0;
        while (ready.Count > 0)
        {
            // In a flow shop a job goes through the whole line at once, which keeps one order on all machines.
            var underWay = shop.IsPermutation ? ready.FindIndex(each => table.StepOf(each) > 0) : -1;
            var operation = ready[underWay >= 0 ? underWay : random.Next(ready.Count)];
            var option = table.Options(operation)[random.Next(table.Options(operation).Count)];
            var level = random.Next(shop.Machines[option.Machine].LevelCount);
            var hold = holds && random.Next(3) == 0 ? scheduler.Peek(option, level).Begin + random.Next(1, 8) : 0;
            slots[operation] = scheduler.Append(option, level, hold);
            ready.Remove(operation);
            ready.AddRange(table.Successors(operation).ToArray().Where(scheduler.IsReady));
        }

        var isLate = Enumerable.Range(0, shop.JobCount).Any(job => slots[table.Last(job)].End > shop.Deadline(job));
        return new(scheduler.ToSchedule(), slots, !isLate && !slots.Any(slot => slot.IsBroken));
    }

    /// <summary>A random schedule that breaks no rule; null if a few tries give none.</summary>
    public static Schedule? Feasible(ScaledShop shop, Random random, int tries = 10) =>
        Enumerable.Range(0, tries).Select(_ => Schedule(shop, random)).FirstOrDefault(drawn => drawn.IsValid)?.Schedule;

    private static Problem? Unconstrained(GraphShopDraw draw, Func<Instance, Instance>? adjust, bool isLastAttempt)
    {
        try
        {
            var instance = draw.Instance();
            return new Problem(adjust?.Invoke(instance) ?? instance);
        }
        catch (InputException) when (!isLastAttempt)
        {
            // A step fits into no shift, or an objective lacks its data.
            return null;
        }
    }

    /// <summary>The schedule keeps the new rules, so it would be a fault of the product to refuse them.</summary>
    private static (Problem Problem, Schedule Witness) Constrained(Problem free, Schedule schedule, GraphShopDraw draw)
    {
        var plan = new ResultTranslation(free).ToResult("test", [free.Evaluate(schedule)]);
        var problem = new Problem(new WitnessedRules(free, schedule, draw).Instance());

        // New times may make the grid finer, so the starts pass through the user's units.
        return (problem, new ResultTranslation(problem).ToSchedule(plan.Front[0]));
    }
}

/// <summary>A schedule from the serial scheme.</summary>
/// <param name="Schedule">Its decisions.</param>
/// <param name="Slots">Where the scheme put each operation.</param>
/// <param name="IsValid">Whether no slot is broken and no deadline missed.</param>
internal sealed record RandomSchedule(Schedule Schedule, Slot[] Slots, bool IsValid);
