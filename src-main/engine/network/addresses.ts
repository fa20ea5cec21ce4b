import { BlockList, isIPv6 } from "node:net";

const PRIVATE_RANGES = `0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12 192.0.0.0/24 192.168.0.0/16
  198.18.0.0/15 224.0.0.0/3 ::/96 64:ff9b:1::/48 fc00::/7 fe80::/9 ff00::/8`;
const familyOf = (ip: string): "ipv4" | "ipv6" => (isIPv6(ip) ? "ipv6" : "ipv4");

const PRIVATE = new BlockList();
for (const [ip = "", bits] of PRIVATE_RANGES.split(/\s+/).map((range) => range.split("/")))
  PRIVATE.addSubnet(ip, Number(bits), familyOf(ip));

/** Whether it leads to this computer or its own network. IPv4 written as IPv6 counts as what it is. */
export function isPrivateIp(ip: string): boolean {
  return PRIVATE.check(ip, familyOf(ip));
}
