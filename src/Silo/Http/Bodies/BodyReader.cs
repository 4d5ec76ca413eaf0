using System.Text.Json;
using Coterie.Contracts.Options;
using Coterie.Engine.Budget;
using Coterie.Silo.Http.Pipeline;

namespace Coterie.Silo.Http.Bodies;

/// <summary>Fills a <see cref="RequestBody"/> from a request, strictly: whatever is unknown is an error.</summary>
internal static class BodyReader
{
    public static RouteHandlerBuilder TakesBody<TBody>(this RouteHandlerBuilder route)
        where TBody : RequestBody => route.WithMetadata(BodyShape.Of(typeof(TBody)));

    public static Task<TBody> ReadBodyAsync<TBody>(this HttpContext context, Reservation memory)
        where TBody : RequestBody, new()
    {
        BodyShape shape = BodyShape.Of(typeof(TBody));
        BodyAllowance allowance = new(memory, context.RequestServices.GetRequiredService<EngineSettings>(), context.Response);
        TBody body = new();
        return JsonBody.ReadAsync(context.Request, memory, ReaderOf, Finish);

        JsonBody.ListReader? ReaderOf(string name)
        {
            RefuseIfUnknown(body, shape, name);
            return shape.Find(name) is { Kind: ListFieldAttribute list } field
                ? async json => field.Property.SetValue(body, await list.ReadItemsAsync(json, name, allowance))
                : null;
        }

        TBody Finish(JsonFields given)
        {
            SetOptions(body, shape, given);
            SetFields(body, shape, given);
            RefuseFieldsOfOtherMethods(body, shape);
            body.Check();
            return body;
        }
    }

    /// <summary>Which options a method has is known only at the end, since its name may come last.</summary>
    private static void RefuseIfUnknown(RequestBody body, BodyShape shape, string name)
    {
        if (shape.Methods is null && !shape.OwnNames.Contains(name) && shape.FixedInline?.Find(name) is null)
        {
            throw body.RefuseUnknown(name, [.. shape.OwnNames, .. shape.FixedInline?.Options.Select(option => option.Name) ?? []]);
        }
    }

    private static void SetOptions(RequestBody body, BodyShape shape, JsonFields given)
    {
        OptionSet? declared = shape.Methods?.Get(given.Find(BodyShape.MethodField)?.ToString()) ?? shape.FixedInline;
        object? inline = declared?.Create();
        shape.Inline?.SetValue(body, inline);
        foreach ((string name, JsonElement value) in given)
        {
            if (shape.OwnNames.Contains(name))
            {
                shape.Options.Find(name)?.Set(body, value);
            }
            else if (name != BodyShape.MethodField)
            {
                OptionInfo option = shape.Methods?.GetOption(declared!, name, shape.OwnNamesFor(declared!)) ?? declared!.Find(name)!;
                option.Set(inline!, value);
            }
        }
    }

    private static void RefuseFieldsOfOtherMethods(RequestBody body, BodyShape shape)
    {
        if (shape.Methods is null)
        {
            return;
        }

        OptionSet method = OptionSet.Of(shape.Inline!.GetValue(body)!.GetType());
        if (shape.Fields.FirstOrDefault(field => !field.Kind.IsFor(method) && field.Property.GetValue(body) is not null) is { } alien)
        {
            string takers = string.Join(", ", shape.Methods.All.Where(alien.Kind.IsFor).Select(taker => taker.Method!.Name));
            throw new CoterieException(
                ErrorCodes.InvalidOption, $"The method {method.Method!.Name} does not take {alien.Name}, which is for {takers}.");
        }
    }

    /// <summary>Lists have been read already, so a list's field is among these only if its value is no list.</summary>
    private static void SetFields(RequestBody body, BodyShape shape, JsonFields given)
    {
        foreach ((string name, JsonElement value) in given)
        {
            if (shape.Find(name) is { } field && (field.Kind.IsRequired || value.ValueKind != JsonValueKind.Null))
            {
                field.Property.SetValue(body, field.Kind.Read(value) ?? throw Problems.Invalid(field.Kind.Complain(name)));
            }
        }
    }
}
