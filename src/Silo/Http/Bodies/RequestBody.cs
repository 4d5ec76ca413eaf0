using Coterie.Contracts.Options;
using Coterie.Formats;
using Coterie.Silo.Http.Pipeline;

namespace Coterie.Silo.Http.Bodies;

/// <summary>
/// A route's JSON body. Its properties are the fields, from which both <see cref="BodyReader"/> and <see cref="BodySchemas"/> work.
/// Each has a <see cref="FieldAttribute"/>, an <see cref="OptionAttribute"/> or an <see cref="InlineOptionsAttribute"/>.
/// </summary>
internal abstract record RequestBody
{
    /// <summary>Refuses what is wrong with the fields taken together.</summary>
    public virtual void Check()
    {
    }

    public virtual CoterieException RefuseUnknown(string field, IReadOnlyList<string> known) =>
        Problems.Invalid($"The field {SafeText.Quote(field)} is unknown; this route takes {string.Join(", ", known)}.");
}

/// <summary>The body of a request that works on one version of a graph.</summary>
internal abstract record VersionedBody : RequestBody
{
    [Option(VersionQuery.Help, AtLeast = 1)]
    public int? Version { get; init; }
}

/// <summary>
/// The options of this property's record stand beside the body's own fields.
/// If the record is a kind of method, the field <c>method</c> chooses which.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class InlineOptionsAttribute : Attribute;
