import { z } from 'zod';

/**
 * An object of the Frictionless standards, whose properties are all optional. Unknown ones are kept,
 * so that the pipeline can name them as unsupported, but they are no part of the type.
 */
export function descriptorForm<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodObject<{ -readonly [Key in keyof Shape]: z.ZodOptional<Shape[Key]> }> {
  return z.looseObject(shape).partial();
}
