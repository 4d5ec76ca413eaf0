using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Coterie.Tests.Conventions;

/// <summary>The rules of CONTRIBUTING.md that no analyzer checks.</summary>
public class StyleTests
{
    private const int LongestLine = 140;

    [Fact]
    public void No_line_is_too_long() => Sources.AssertNone(
        from file in Sources.All
        from line in file.Root.GetText().Lines
        where line.Span.Length > LongestLine
        select $"{file.Path}:{line.LineNumber + 1}");

    [Fact]
    public void No_condition_assigns() => Sources.AssertNone(
        from file in Sources.All
        from condition in file.Root.DescendantNodes().Select(ConditionOf).OfType<ExpressionSyntax>()
        from assignment in condition.DescendantNodesAndSelf(IsEvaluatedInPlace).OfType<AssignmentExpressionSyntax>()
        select file.PlaceOf(assignment));

    [Fact]
    public void No_line_of_the_product_packs_several_assignments_but_for_a_swap() => Sources.AssertNone(
        from file in Sources.Product
        from assignment in file.Root.DescendantNodes().OfType<AssignmentExpressionSyntax>()
        where assignment is { Left: TupleExpressionSyntax left, Right: TupleExpressionSyntax right }
            && !ItemsOf(left).SetEquals(ItemsOf(right))
        select file.PlaceOf(assignment));

    [Fact]
    public void Nothing_branches_on_a_message_but_for_the_codes_in_those_of_Redis() => Sources.AssertNone(
        from file in Sources.Product
        where !file.Path.EndsWith("/RedisErrors.cs", StringComparison.Ordinal)
        from access in file.Root.DescendantNodes().OfType<MemberAccessExpressionSyntax>()
        where access.Expression is MemberAccessExpressionSyntax { Name.Identifier.Text: "Message" }
        where access.Name.Identifier.Text is "Contains" or "StartsWith" or "EndsWith" or "Equals"
        select file.PlaceOf(access));

    [Fact]
    public void A_collection_pauses_every_search_so_only_a_heap_at_its_limit_forces_one()
    {
        IEnumerable<SourceFile> forcing =
            Sources.Product.Where(file => file.Root.ToString().Contains("GC.Collect(", StringComparison.Ordinal));
        Assert.Equal(["HeapRoom.cs"], forcing.Select(file => Path.GetFileName(file.Path)));
    }

    private static ExpressionSyntax? ConditionOf(SyntaxNode node) => node switch
    {
        IfStatementSyntax statement => statement.Condition,
        WhileStatementSyntax loop => loop.Condition,
        DoStatementSyntax loop => loop.Condition,
        ForStatementSyntax loop => loop.Condition,
        ConditionalExpressionSyntax choice => choice.Condition,
        WhenClauseSyntax clause => clause.Condition,
        CatchFilterClauseSyntax filter => filter.FilterExpression,
        _ => null,
    };

    /// <summary>An initializer only looks like assignments, and the body of a lambda is a step of its own.</summary>
    private static bool IsEvaluatedInPlace(SyntaxNode node) => node is not (InitializerExpressionSyntax or LambdaExpressionSyntax);

    private static HashSet<string> ItemsOf(TupleExpressionSyntax tuple) => [.. tuple.Arguments.Select(item => item.ToString())];
}
