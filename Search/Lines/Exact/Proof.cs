namespace OrleansSched.Search.Lines;

/// <summary>
/// The order of the exact searches. Ever wider beams find incumbents, and in between the whole dynamic programme tries to prove
/// them in ever more memory. If it outgrows the last allowance, a branch and bound that needs none takes over.
/// </summary>
internal static class Proof
{
    /// <summary>
    /// A gibibyte of labels, in words of 8 bytes. It is counted, not measured, so every machine gives up at the same step.
    /// </summary>
    public const long MostWords = 1L << 27;

    /// <summary>
    /// For each round, the width of its beams and then the memory of the attempt at a proof; 0 for no attempt. Both grow
    /// geometrically, so an easy instance ends early, and on a hard one the failed rounds cost a fraction of the last.
    /// </summary>
    private static readonly (long Width, long Words)[] Rounds =
        [(4, 0), (64, 1 << 18), (1024, 1 << 22), (8192, MostWords), (65_536, 0)];

    /// <summary>Where labels seldom dominate each other: the narrow beams, and then branch and bound at once.</summary>
    private static readonly (long Width, long Words)[] BeamsOnly = [(4, 0), (64, 0), (1024, 0)];

    public static IEnumerable<int> Steps(Problem problem, Incumbents incumbents, long mostWords = MostWords)
    {
        var tree = new ScheduleTree(problem);
        var completionBound = new CompletionBound(tree, incumbents);
        foreach (var (beam, words) in Passes(problem, incumbents))
        {
            var pass = new LabelSettingPass(tree, incumbents, completionBound, beam, Math.Min(words, mostWords));
            foreach (var work in pass.Steps())
            {
                yield return work;
            }

            if (pass.IsProof)
            {
                yield break;
            }
        }

        foreach (var work in new DepthFirst(tree, incumbents, completionBound).Steps())
        {
            yield return work;
        }
    }

    private static IEnumerable<(Beam Beam, long Words)> Passes(Problem problem, Incumbents incumbents)
    {
        // Labels of a flow shop are hardly ever free at the same times, so without other dominance a table saves nothing.
        var rounds = problem.LineShop.StageCount == 1 || Dominance.CanCompareTimes(problem) ? Rounds : BeamsOnly;
        return rounds.SelectMany(round => Beam.Fan(problem, incumbents, round.Width)
            .Select(beam => (Beam: beam, Words: MostWords))
            .Concat(round.Words > 0 ? [(Beam.Unlimited, round.Words)] : []));
    }
}
