namespace OrleansSched.Model;

/// <summary>Gives each job with a pinned start one line, so that the pins of a line leave each other room if they can.</summary>
internal sealed class PinnedLines
{
    /// <summary>Sharing pins out is a hard problem. The search takes back so many choices at most.</summary>
    private const int MostRetries = 100_000;

    private readonly LineShop shop;
    private readonly int[] jobs;
    private readonly Func<int, IEnumerable<int>> choices;
    private readonly int[][] levels;

    private PinnedLines(LineShop shop, Func<int, IEnumerable<int>> choices, int[][] levels)
    {
        this.shop = shop;
        this.choices = choices;
        this.levels = levels;
        jobs = PinRepair.Pinned(shop, Enumerable.Range(0, shop.JobCount));
    }

    /// <summary>Each line's jobs with a pinned start, in time order. They may still miss their pins.</summary>
    /// <param name="shop">The shop.</param>
    /// <param name="choices">The lines that a job may take.</param>
    /// <param name="levels">The speed levels, by line and then by job.</param>
    public static int[][] Of(LineShop shop, Func<int, IEnumerable<int>> choices, int[][] levels)
    {
        var pins = new PinnedLines(shop, choices, levels);

        // A job from the list may come between two pins, and shorten the setup.
        var lines = (shop.LineCount == 1 ? null : pins.Search(withLeastSetups: false) ?? pins.Search(withLeastSetups: true))
            ?? [.. pins.jobs.Select(job => choices(job).First())];
        return [.. levels.Select((_, line) => pins.jobs.Where((_, k) => lines[k] == line).ToArray())];
    }

    /// <summary>The line of each job, depth first, and first the line where it ends soonest.</summary>
    private int[]? Search(bool withLeastSetups)
    {
        (int Last, long Free)[] tails = [.. levels.Select(_ => (ScaledMachine.NoJob, 0L))];
        var lines = new int[jobs.Length];
        var replaced = new (int, long)[jobs.Length];
        var untried = new Queue<(int Line, Slot Slot)>?[jobs.Length];
        for (int k = 0, retries = 0; k < jobs.Length;)
        {
            var job = jobs[k];
            untried[k] ??= new(choices(job).Select(line => (line, Slot: Next(line, job)))
                .Where(each => !each.Slot.IsBroken).OrderBy(each => each.Slot.End));
            if (untried[k]!.TryDequeue(out var choice))
            {
                lines[k] = choice.Line;
                replaced[k] = tails[choice.Line];
                tails[choice.Line] = (job, choice.Slot.End);
                k++;
                continue;
            }

            retries++;
            if (k == 0 || retries > MostRetries)
            {
                return null;
            }

            untried[k] = null;
            k--;
            tails[lines[k]] = replaced[k];
        }

        return lines;

        Slot Next(int line, int job)
        {
            var machine = shop.Machines[line];
            var setup = withLeastSetups ? machine.LeastSetup(job) : machine.Setup(tails[line].Last, job);
            return machine.Earliest(job, setup, machine.Duration(job, levels[line][job]), tails[line].Free, shop.Release(job));
        }
    }
}
