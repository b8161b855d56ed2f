import { redraw } from "../../core/draw.js";
import { money } from "../../core/format.js";
import { html } from "../../lib/lit.js";
import { fareDetails } from "../../ui/fare.js";
import { facts } from "../../ui/panels.js";
import { empty } from "../../ui/states.js";
import { table } from "../../ui/table.js";
import { waterfall } from "../../ui/waterfall.js";

/**
 * Draws each vehicle's fare, and the lines of the one that is chosen.
 * @param {Api<"FreightVehicle">[]} vehicles
 * @returns {(offers: Api<"FreightquoteFare">[]) => View}
 */
export function fares(vehicles) {
  let chosen = "";

  /** @param {string} type */
  const name = (type) => vehicles.find((vehicle) => vehicle.vehicle_type === type)?.name ?? type;

  /** @param {string} type */
  function choose(type) {
    chosen = type;
    redraw();
  }

  return (offers) => {
    const fare = offers.find((offer) => offer.vehicle_type === chosen) ?? offers[0];
    if (!fare) return empty("No fares", "No vehicle takes this trip.");
    return [
      table(
        offers,
        [
          {
            title: "Vehicle",
            cell: ({ vehicle_type: type }) => html`
              <button class="link" @click=${() => choose(type)}>${name(type)}</button>
            `,
          },
          { title: "Fare", figure: true, cell: ({ quote }) => money(quote.total, quote.currency) },
        ],
        (offer) => offer === fare,
      ),
      html`
        <header>
          <h3>${name(fare.vehicle_type)}</h3>
        </header>
      `,
      waterfall(fare.quote),
      facts(fareDetails(fare)),
    ];
  };
}
