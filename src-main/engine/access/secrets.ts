import { createHash, randomBytes, timingSafeEqual } from "node:crypto";

export function newSecret(): string {
  return `fn_${randomBytes(32).toString("base64url")}`;
}

/** A secret is 256 random bits, so a slow or salted hash would add nothing. */
export function hashSecret(secret: string): string {
  return createHash("sha256").update(secret).digest("hex");
}

export function isSameSecret(one: string, other: string): boolean {
  return timingSafeEqual(Buffer.from(hashSecret(one)), Buffer.from(hashSecret(other)));
}
