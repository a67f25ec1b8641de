using System.Text;

namespace OrleansSched.Tests;

public class InstanceJsonTests
{
    [Fact]
    public void Writing_and_reading_loses_nothing()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var original = seed % 2 == 0 ? RandomInstances.Problem(seed, 7) : RandomRealTime.Problem(seed, 7);
            var text = Samples.Write(original.Instance);
            var copy = Samples.Read(text).Instance;
            Assert.Equal(text, Samples.Write(copy));
            Assert.Equal(original.Instance.Weights, copy.Weights);
            Assert.Equal(original.Instance.Mode, copy.Mode);
            var schedule = RandomInstances.Schedule(original.LineShop, new Random(seed));
            foreach (var objective in original.Shop.CanBreak ? [] : original.Instance.Objectives)
            {
                Assert.Equal(Samples.Value(original.Instance, objective, schedule), Samples.Value(copy, objective, schedule));
            }
        }
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    public void Any_unicode_encoding_gives_the_same_instance(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);
        var text = Samples.Write(Cases.Instance("tarakci-3") with { Name = "Tarakçı" }).Replace("\n", "\r\n");
        byte[] bytes = [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)];
        Assert.Equal("Tarakçı", InstanceFile.Read(bytes, "file").Instance.Name);
    }

    [Fact]
    public void A_legacy_code_page_is_refused_and_not_guessed() => Assert.Equal(
        "line 2: the text is not Unicode. Save the file as UTF-8.",
        Assert.Throws<InputException>(() => InstanceFile.Read(Encoding.Latin1.GetBytes("{\n\"name\": \"Güner\" }"), "file"))
            .Message);
}
