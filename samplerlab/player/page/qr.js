/** The QR code of what is on the screen, over the whole of it, for a class to scan. */

import { element, setText, textButton } from "../dom.js";

const LOCAL = /^(localhost|.*\.localhost|127\..*|0\.0\.0\.0|\[::1?\])$/;
const ONLY_HERE = "This address works on this computer only. Start the app with --host 0.0.0.0, and open it at its address on the room's network.";

const picture = element("img", { class: "sl-qr", alt: "QR code of the link" });
const [address, remark] = [element("p"), element("p")];
const close = textButton("Close", () => dialog.close(), { title: "Close (Q)" });
const dialog = element("dialog", { class: "sl-scan", "aria-label": "QR code" }, picture, address, remark, close);
dialog.onclick = (event) => event.target === dialog && dialog.close();
picture.onerror = () => {
  picture.hidden = true;
  setText(remark, "This link is too long for a QR code. Send it instead: it is under Share.");
};

export function toggleQr() {
  if (dialog.open) return dialog.close();
  const link = new URL(location.href);
  // Presenter mode is for this screen, and a lesson that is spelled out makes too dense a code.
  const dropped = link.searchParams.get("lesson")?.includes(".") ? ["lesson", "slide"] : [];
  ["present", ...dropped].forEach((name) => link.searchParams.delete(name));
  picture.hidden = false;
  picture.src = new URL(`../../qr?link=${encodeURIComponent(link)}`, import.meta.url);
  setText(address, link.host + link.pathname);
  setText(remark, LOCAL.test(link.hostname) ? ONLY_HERE : "");
  document.body.append(dialog);
  dialog.showModal();
}
