using Coterie.Formats.Containers;
using Coterie.Formats.VertexTables;

namespace Coterie.Tests.Formats;

public class GroupFileTests
{
    [Theory]
    [InlineData("Red", "red", true)]
    [InlineData("red.", "red", true)]
    [InlineData("C", "C++", false)]
    [InlineData("1.1", "11", false)]
    public void Labels_that_differ_only_in_case_or_a_final_period_stay_apart_and_are_noted(string first, string second, bool isNoted)
    {
        using UnpackedFile file = new(Files.Stream($"vertex,group\nann,{first}\nbob,{second}\ncy,{second}"), null, new());
        Assert.Equal([["ann"], ["bob", "cy"]], GroupFile.Read(file, layout: null));
        Assert.Equal(isNoted, file.Notes.Any(note => note.Contains($"'{first}' and '{second}' were read as two groups")));
    }

    [Theory, InlineData("2", true), InlineData("red", false)]
    public void A_word_among_numbered_groups_is_noted(string label, bool isNoted)
    {
        using UnpackedFile file = new(Files.Stream($"vertex,group\nann,1\nbob,{label}\ncy,NA"), null, new());
        Assert.Equal(3, GroupFile.Read(file, layout: null).Count);
        Assert.Equal(isNoted, file.Notes.Any(note => note.Contains("'NA' was read as a group")));
    }

    [Fact]
    public void The_fence_around_a_table_that_was_copied_from_markdown_is_no_vertex()
    {
        using UnpackedFile file = new(Files.Stream("```csv\nvertex,group\nann,1\nbob,1\ncy,\n```\n"), null, new());
        Assert.Equal(["cy"], GroupFile.ReadAll(file, layout: null, isTruth: false).Ungrouped);
    }

    [Fact]
    public void A_row_without_its_vertex_is_refused_as_such()
    {
        using UnpackedFile file = new(Files.Stream("group,vertex\n1,ann\n1,\n2,bob\n"), null, new());
        Assert.EndsWith("its vertex, in column 2, is blank.", Record.Exception(() => GroupFile.Read(file, layout: null))?.Message);
    }

    [Fact]
    public void A_header_alone_has_no_groups()
    {
        using UnpackedFile file = new(Files.Stream("vertex,group\n"), null, new());
        Assert.EndsWith("it has no groups.", Record.Exception(() => GroupFile.Read(file, layout: null))?.Message);
    }
}
