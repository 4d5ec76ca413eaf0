using System.Text.Json;
using Coterie.Contracts.Options;
using Coterie.Engine.Budget;
using Microsoft.OpenApi;

namespace Coterie.Silo.Http.Bodies;

/// <summary>A kind of field of a <see cref="RequestBody"/>: how it is read, and how the OpenAPI document describes it.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal abstract class FieldAttribute : Attribute
{
    /// <summary>Any other field may be left out, or be null.</summary>
    public virtual bool IsRequired => false;

    /// <summary>In a body that names a method, whether that method takes the field.</summary>
    public virtual bool IsFor(OptionSet method) => true;

    public abstract OpenApiSchema CreateSchema();

    /// <summary>The message for a value of the wrong kind.</summary>
    public abstract string Complain(string field);

    /// <summary>The property's value, or null if the JSON is of the wrong kind.</summary>
    public virtual object? Read(JsonElement value) => null;
}

/// <summary>A field that may be long, and so is read an item at a time, within the request's limits and memory.</summary>
internal abstract class ListFieldAttribute : FieldAttribute
{
    /// <summary>Reads the items after the opening bracket, and returns the property's value.</summary>
    public abstract Task<object> ReadItemsAsync(JsonBody json, string field, BodyAllowance allowance);
}

internal sealed class SwitchFieldAttribute(string help, string complaint) : FieldAttribute
{
    public override OpenApiSchema CreateSchema() => Schemas.Typed(JsonSchemaType.Boolean, help);

    public override string Complain(string field) => complaint;

    public override object? Read(JsonElement value) =>
        value.ValueKind is JsonValueKind.True or JsonValueKind.False ? value.GetBoolean() : null;
}

/// <summary>What the lists of one body may use between them.</summary>
/// <param name="response">Disposes of what must last until the answer has been sent.</param>
internal sealed class BodyAllowance(Reservation memory, EngineSettings limits, HttpResponse response)
{
    private long _changes;

    public Reservation Memory => memory;

    public EngineSettings Limits => limits;

    public void CountChange()
    {
        _changes++;
        if (_changes > limits.MaxEdit)
        {
            throw new CoterieException(
                ErrorCodes.LimitExceeded, $"The edit has more changes than the limit --max-edit of {limits.MaxEdit}.");
        }
    }

    public QuerySpool OpenSpool()
    {
        QuerySpool spool = new(limits);
        response.RegisterForDispose(spool);
        return spool;
    }
}
